#include "config/replay/listed_arrivals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "config/csv_reader.hpp"
#include "config/limits.hpp"
#include "config/replay/cell_reader.hpp"
#include "config/replay/columns.hpp"

namespace fddisim::config {
namespace {

/// Names the binary formats that people are likely to try.
void refuse_other_trace_formats(DataStream& stream) {
  using Format = std::pair<std::string_view, std::string_view>;
  constexpr std::string_view other_packer = "packed, but not with gzip; unpack it";
  constexpr std::string_view other_capture =
      "a capture, but not in pcap or pcapng; convert it with 'editcap -F pcap'";
  constexpr auto formats = std::to_array<Format>(
      {{"PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
       {"\x1f\x8b", "packed twice; unpack it once with gunzip"},
       {"\x28\xb5\x2f\xfd", other_packer},
       {"\3757zXZ", other_packer},
       {"BZh9", other_packer},
       {"\x04\x22\x4d\x18", other_packer},
       {{"snoop\0", 6}, other_capture},
       {"GMBU", other_capture}});
  for (const auto& [start, advice] : formats) {
    if (stream.peek().starts_with(start)) {
      throw InputError(stream.place(), fmt::format("the file is {}", advice));
    }
  }
}

/// Lines end in line feeds, or else in carriage returns.
std::size_t line_ends_in(std::string_view text) {
  const char end = text.find('\n') != std::string_view::npos ? '\n' : '\r';
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(end, at)) != std::string_view::npos; ++at) {
    ++count;
  }
  return count;
}

/// Counting is far quicker than reading, so a file past a limit is refused at once.
void count_lines_ahead(const ArrivalLog& log) {
  DataStream stream(*log.file.source);
  std::size_t lines = 0;
  for (std::string_view block; !(block = stream.peek()).empty(); stream.skip(block.size())) {
    log.limit_records(lines += line_ends_in(block), "lines");
    if (lines == 0) {
      return;  // the limit on a line's length comes sooner
    }
  }
}

std::vector<std::string> quoted_headings(const std::vector<std::string>& headings) {
  constexpr std::size_t most = 20;
  std::vector<std::string> shown;
  for (std::size_t index = 0; index < std::min(headings.size(), most); ++index) {
    shown.push_back(quoted(printable_text(headings[index])));
  }
  if (headings.size() > most) {
    shown.push_back(fmt::format("{} more", headings.size() - most));
  }
  return shown;
}

std::string column_title(const ArrivalColumn& column) {
  return column.heading.empty() ? fmt::format("column {}", column.index + 1)
                                : "the column " + quoted(printable_text(column.heading));
}

/// Whether most times are below an earlier one, or repeat the second as the gaps of a periodic
/// source do. An analyser's times rise, but for a few.
bool mostly_stalled(const std::deque<ArrivalLog::Entry>& entries) {
  Ticks latest = Ticks::min();
  std::size_t stalled = 0;
  for (const ArrivalLog::Entry& entry : entries) {
    stalled += entry.time < latest || (entry.time == latest && latest == entries[1].time) ? 1U : 0U;
    latest = std::max(latest, entry.time);
  }
  return 2 * stalled >= entries.size();
}

/// Half of all random gaps are shorter than the one before. Times that were listed in sorted
/// groups step back far more rarely.
bool often_steps_back(const ArrivalLog& log) {
  std::vector<Ticks> previous(log.sources.size(), Ticks::min());
  std::size_t steps = 0;
  for (const ArrivalLog::Entry& entry : log.entries) {
    steps += std::exchange(previous[entry.source], entry.time) > entry.time ? 1U : 0U;
  }
  return steps > 1 && 4 * steps >= log.entries.size();
}

/// Reads the rows of a table into a log.
class ArrivalTable {
 public:
  ArrivalTable(DataStream& stream, const Stations& stations, double bits_per_second,
               ArrivalLog& log)
      : stations_(&stations),
        bits_per_second_(bits_per_second),
        log_(&log),
        reader_(log.file, [this, &stream] { return limited(stream.take_lines()); }),
        cells_(reader_.table(), columns_, log) {}

  void read() {
    for (CsvTable::Row& row : rows_after_header()) {
      add(row);
    }
    for (CsvTable::Row row; reader_.next(row);) {
      add(row);
    }
    if (log_->entries.empty()) {
      throw InputError({log_->file.source, header_line_, 1},
                       "the file has a header, but no arrivals");
    }
    if (columns_.gaps && log_->origin > 0 && log_->earliest == Ticks{0}) {
      log_->cycle =
          log_->latest + Ticks{static_cast<Ticks::rep>(std::min(log_->origin, instant_day))};
    }
    describe();
    doubt_disorder();
  }

 private:
  /// The lines of a pipe have not been counted ahead.
  std::string limited(std::string lines) {
    log_->limit_records(lines_ += line_ends_in(lines), "lines");
    return lines;
  }

  /// The header that numpy and gnuplot write as a comment.
  [[nodiscard]] ArrivalColumns columns_in_comment() const {
    CsvTable comment = parse_csv(' ' + reader_.opening_comment().text, *log_->file.source);
    if (comment.rows.empty()) {
      return {};
    }
    for (CsvTable::Cell& cell : comment.rows.front()) {
      cell.line = reader_.opening_comment().line;
    }
    if (comment.delimiter == ' ') {
      join_spaced_units(comment.rows.front());
    }
    return columns_named_in(comment.rows.front());
  }

  /// Finds the columns, and returns the rows that it has read beyond the header. That may follow a
  /// title, which may itself look a little like one.
  std::vector<CsvTable::Row> rows_after_header() {
    constexpr std::size_t rows_to_search = 20;
    std::vector<CsvTable::Row> rows;
    ArrivalColumns best;
    CsvTable::Row header;
    CsvTable::Row row;
    const bool spaced = reader_.table().delimiter == ' ';
    for (std::size_t count = 0; count < rows_to_search && reader_.next(row); ++count) {
      rows.push_back(row);
      if (spaced) {
        join_spaced_units(row);
      }
      if (best.time && split_number(text_in(row, best.time))) {
        break;
      }
      if (ArrivalColumns own = columns_named_in(row); own.merit() > best.merit()) {
        best = std::move(own);
        header_line_ = row.front().line;
        header = row;
        rows.clear();
      }
    }
    if (spaced && header.size() > 1 && !rows.empty() && row.size() == 1) {
      // The spaces were those in the heading of the only column.
      for (; header.size() > 1; header.pop_back()) {
        header[header.size() - 2].text += ' ' + header.back().text;
      }
      ArrivalColumns lone = columns_named_in(header);
      best = lone.time ? std::move(lone) : std::move(best);
    }
    columns_ = best.time ? std::move(best) : columns_without_header(rows);
    if (columns_.repeated) {
      throw InputError(
          reader_.table().place_of(*columns_.repeated),
          fmt::format("the column {} says the same as an earlier one; keep one of them",
                      quoted(printable_text(columns_.repeated->text))));
    }
    log_->fddi = columns_.fddi;
    return rows;
  }

  [[nodiscard]] ArrivalColumns columns_without_header(
      const std::vector<CsvTable::Row>& rows) const {
    if (!rows.empty()) {
      if (ArrivalColumns named = columns_in_comment();
          named.time && named.count == rows.front().size()) {
        return named;
      }
      if (const std::optional<ArrivalColumns> guessed = columns_guessed_from(rows.front())) {
        return *guessed;
      }
    }
    throw InputError({log_->file.source, 1, 1},
                     "the file needs a header that names its columns and their units, such as "
                     "time_s,station,size_bytes or time_ms,source; only the time is required. "
                     "tshark writes one with -E header=y");
  }

  static std::string_view text_in(const CsvTable::Row& row,
                                  const std::optional<ArrivalColumn>& column) {
    return column && column->index < row.size() ? row[column->index].text : std::string_view();
  }

  [[nodiscard]] const CsvTable::Cell& cell_of(const CsvTable::Row& row,
                                              const std::optional<ArrivalColumn>& column,
                                              std::string_view what) const {
    if (text_in(row, column).empty()) {
      throw InputError(reader_.table().place_of(row.back()),
                       fmt::format("the row has no {}; add it, or remove the row", what));
    }
    return row[column->index];
  }

  std::size_t source_in(const CsvTable::Row& row) {
    using Naming = ArrivalLog::Naming;
    std::string_view text = text_in(row, columns_.source);
    if (log_->entries.empty() && columns_.source) {
      const std::optional<SplitNumber> number = split_number(text);
      const bool numbered = columns_.stations && (text.empty() || (number && number->rest.empty()));
      log_->naming = numbered ? Naming::stations : Naming::addresses;
    }
    if (log_->naming == Naming::stations) {
      const CsvTable::Cell& cell = cell_of(row, columns_.source, "station");
      const std::optional<SplitNumber> number = split_number(text);
      if (!number || !number->rest.empty() || number->negative || number->fraction > 0 ||
          number->whole > limits::stations ||
          !stations_->numbered(static_cast<int>(number->whole))) {
        cells_.refuse(cell, stations_->numbers.empty()
                                ? fmt::format("a station from 1 to {}", stations_->count)
                                : "one of the stations " + stations_->text());
      }
      return log_->source_named(std::to_string(static_cast<int>(number->whole)));
    }
    if (const auto number = columns_.stations ? split_number(text) : std::nullopt;
        number && number->rest.empty()) {
      throw InputError(reader_.table().place_of(row[columns_.source->index]),
                       fmt::format("this station is a number, but the first is {}; use numbers or "
                                   "names throughout",
                                   quoted(printable_text(log_->sources.front()))));
    }
    // tshark lists the addresses of packets within the packet too, the outermost first.
    name_ =
        columns_.exporter == "tshark" || columns_.guessed ? text.substr(0, text.find(',')) : text;
    if (name_.starts_with('#')) {
      static_cast<void>(reader_.table().node_of(row[columns_.source->index]));
    }
    for (char& letter : name_) {
      letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return log_->source_named(name_);
  }

  /// A spreadsheet's last row may have numbers in every column that is read.
  void refuse_total(const CsvTable::Cell& first) const {
    if (first.text.empty() || first.text.front() <= '9' ||
        (columns_.source && columns_.source->index == 0)) {
      return;
    }
    if (const std::string word = lower_case(first.text.substr(0, first.text.find_first_of(" :")));
        word == "total" || word == "totals" || word == "sum" || word == "average") {
      throw InputError(reader_.table().place_of(first),
                       "this row sums up the others, and is no arrival; remove it");
    }
  }

  void add(CsvTable::Row& row) {
    refuse_total(row.front());
    if (row.size() > columns_.count && reader_.table().delimiter == ' ') {
      join_spaced_units(row);
    }
    if (row.size() > columns_.count) {
      throw InputError(reader_.table().place_of(row[columns_.count]),
                       fmt::format("the row has {} cells, and the header only {}; write decimal "
                                   "points, and put a cell in quotes if it holds the delimiter",
                                   row.size(), columns_.count));
    }
    const CsvTable::Cell& time_cell = cell_of(row, columns_.time, "time");
    const Instant time = cells_.time_in(time_cell, text_in(row, columns_.date));
    const double bits =
        columns_.size ? cells_.bits_in(cell_of(row, columns_.size, "size"), bits_per_second_) : 0;
    // Wireshark names the innermost protocol, which is FDDI only in the ring's own frames.
    const bool of_the_ring =
        !columns_.exporter.empty() && text_in(row, columns_.protocol) == "FDDI";
    log_->fddi = log_->fddi || of_the_ring;
    if (of_the_ring || (log_->fddi && columns_.size && bits <= 8 * fddi_header_bytes)) {
      ++log_->left_out;
    } else {
      log_->add(time, bits, source_in(row), time_cell.line);
    }
  }

  void describe() {
    std::vector<std::string> parts{
        fmt::format("{} from {}", columns_.gaps ? "gaps" : "times", column_title(*columns_.time))};
    if (columns_.date && log_->by_clock) {
      parts.push_back("dates from " + column_title(*columns_.date));
    } else if (columns_.date) {
      columns_.unused.push_back(columns_.date->heading);
      columns_.unknown.push_back(columns_.date->heading);
    }
    if (columns_.source) {
      parts.push_back("sources from " + column_title(*columns_.source));
    }
    if (columns_.size) {
      log_->sizes_from = column_title(*columns_.size);
      parts.push_back("sizes from " + log_->sizes_from);
    }
    log_->captured = !columns_.exporter.empty() || columns_.guessed;
    log_->unknown_columns = quoted_headings(columns_.unknown);
    log_->reading = fmt::format("a table{}{}, with {}", columns_.exporter.empty() ? "" : " from ",
                                columns_.exporter, fmt::join(parts, ", "));
    if (!columns_.unused.empty()) {
      log_->reading +=
          fmt::format("; not used: {}", fmt::join(quoted_headings(columns_.unused), ", "));
    }
    if (columns_.guessed) {
      log_->warn(
          fmt::format("the file has no header, so its first column is read as seconds and "
                      "its last as bytes; to confirm that, add the header 'time_s {}size_bytes'"
                      ", with the file's own delimiter",
                      columns_.source ? "source " : ""));
    }
    for (std::string& source : log_->sources) {
      source = printable_text(source);
    }
  }

  /// Wireshark heads its column "Time" even if it shows gaps. Sorted as times, those would crowd
  /// all frames into the longest gap.
  void doubt_disorder() {
    const std::deque<ArrivalLog::Entry>& entries = log_->entries;
    if (columns_.gaps || log_->by_clock || entries.size() < 3) {
      return;
    }
    const bool unlabelled = columns_.exporter == "Wireshark" || columns_.guessed;
    const bool doubtful = unlabelled ? mostly_stalled(entries) : often_steps_back(*log_);
    if (!doubtful) {
      return;
    }
    const std::string doubt = fmt::format("many times in {} do not rise, so they may be gaps",
                                          column_title(*columns_.time));
    if (unlabelled) {
      throw InputError({log_->file.source, header_line_, 1},
                       doubt +
                           " or times out of order; sort the rows by time, or name the column "
                           "gap_s if it holds gaps in seconds");
    }
    log_->warn(doubt +
               ". They are read as times of arrival; sort the rows by time, or write 'gap' "
               "for 'time' in the heading");
  }

  const Stations* stations_;
  double bits_per_second_;
  ArrivalLog* log_;
  std::size_t lines_ = 0;
  CsvReader reader_;
  ArrivalColumns columns_;
  ArrivalCellReader cells_;
  int header_line_ = 1;
  /// The source of the row at hand. It is a member to keep its memory.
  std::string name_;
};

}  // namespace

ArrivalLog read_listed_arrivals(DataStream& stream, const Stations& stations,
                                double bits_per_second) {
  refuse_other_trace_formats(stream);
  ArrivalLog log(stream.place());
  if (stream.repeatable()) {
    count_lines_ahead(log);
  }
  ArrivalTable(stream, stations, bits_per_second, log).read();
  if (stream.cut_off()) {
    log.warn(
        fmt::format("the gzip data is cut off after arrival {}, and only its whole rows are "
                    "replayed; if there should be more, copy the file again",
                    log.entries.size()));
  }
  return log;
}

}  // namespace fddisim::config
