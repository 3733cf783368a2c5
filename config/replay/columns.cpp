#include "config/replay/columns.hpp"

#include <algorithm>
#include <array>

#include "config/replay/time_text.hpp"
#include "config/typography.hpp"
#include "config/unit_names.hpp"

namespace fddisim::config {
namespace {

/// `aside` is for what cannot change a replay, such as a row's number.
enum class ColumnRole { time, gap, date, station, source, size, protocol, aside, unknown };

struct ColumnKind {
  ColumnRole role;
  int rank;
  /// Each name has a space on both sides. It is in lower case, and without its unit or any marks.
  std::string_view names;
  /// The unit that these names imply.
  std::string_view unit = {};
};

constexpr auto column_kinds = std::to_array<ColumnKind>({
    {ColumnRole::time, 9, " time arrival timestamp arrivaltime "},
    {ColumnRole::time, 8, " frametimerelative wscolreltime ", "s"},
    {ColumnRole::time, 7, " frametimeepoch wscoltime wscolclstime ", "s"},
    {ColumnRole::time, 6,
     " t ts datetime epoch epochtime unixtime reltime relativetime timerelative timeofarrival "
     "timeofday elapsed frametime wscolabstime wscolutctime "},
    {ColumnRole::time, 5, " frametimeutc "},
    {ColumnRole::gap, 3, " frametimedeltadisplayed ", "s"},
    {ColumnRole::gap, 2, " frametimedelta ", "s"},
    {ColumnRole::gap, 2, " dt iat ipg ipt "},
    {ColumnRole::date, 1, " date day "},
    {ColumnRole::station, 9, " station stationno stationid stationnumber "},
    {ColumnRole::source, 8, " fddisrc ethsrc sllsrceth trsrc wlansa srcmac sourcemac macsrc "},
    {ColumnRole::source, 7, " source src sender sourceaddress srcaddr sourcestation wscolsource "},
    {ColumnRole::source, 6, " ipsrc srcip sourceip ipsrchost ethsrcresolved "},
    {ColumnRole::source, 5, " ipv6src from node host "},
    {ColumnRole::size, 9, " size length "},
    {ColumnRole::size, 8, " framelen wscollength ", "byte"},
    {ColumnRole::size, 5, " len pktlen packetlen pktsize packetsize framesize framelength "},
    {ColumnRole::protocol, 1, " protocol wscolprotocol "},
    {ColumnRole::aside, 0,
     " no nr number id index row seq framenumber framecaplen frameprotocols proto ipproto info "
     "wscolinfo comment comments note notes remark remarks description "},
    // A flow's `to` gives the destinations, and exports always have this column.
    {ColumnRole::aside, 0, " destination dst wscoldestination ethdst fddidst ipdst ipv6dst "},
});

struct ColumnMeaning {
  ColumnRole role = ColumnRole::unknown;
  int rank = 0;
  std::string unit = {};
};

bool is_time_unit(std::string_view word) {
  return size_of_unit(word, dimension::duration).has_value();
}
bool is_size_unit(std::string_view word) { return size_of_unit(word, dimension::size).has_value(); }

/// "Time (ms)", "time_ms" and "time in ms" all give {"Time", "ms"}, letter case aside.
std::vector<std::string> heading_words(const std::string& heading) {
  std::vector<std::string> words(1);
  for (const char letter : typography::replaced(heading, typography::spaces, " ")) {
    if (std::string_view(" \n_-.,#()[]/").find(letter) == std::string_view::npos) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  std::erase_if(words, [](const std::string& word) { return word.empty() || word == "in"; });
  return words;
}

std::optional<ColumnMeaning> listed_meaning(const std::string& name, const std::string& unit) {
  for (const ColumnKind& kind : column_kinds) {
    if (kind.names.find(' ' + name + ' ') != std::string_view::npos) {
      return ColumnMeaning{kind.role, kind.rank, unit.empty() ? std::string(kind.unit) : unit};
    }
  }
  return {};
}

/// The meaning of two words, such as "send time", "payload size" and "time fortnights".
ColumnMeaning meaning_of_pair(const std::vector<std::string>& words, const std::string& unit) {
  const std::string first = lower_case(words[0]);
  const std::string second = lower_case(words[1]);
  if (second == "time" || second == "timestamp") {
    return {ColumnRole::time, 4, unit};
  }
  if (second == "size" || second == "length") {
    return {ColumnRole::size, 6, unit};
  }
  if (first == "station") {
    return {ColumnRole::station, 1};
  }
  if (first == "bytes" || first == "bits") {
    return {ColumnRole::size, 4, first};
  }
  // The second word must be a unit, and its reader will say that it is none.
  if (unit.empty() && (first == "time" || first == "size" || first == "length")) {
    return {first == "time" ? ColumnRole::time : ColumnRole::size, 1, words[1]};
  }
  return {};
}

ColumnMeaning meaning_of_heading(const std::string& heading) {
  std::vector<std::string> words = heading_words(heading);
  if (words.empty()) {
    return {ColumnRole::aside};
  }
  std::string unit;
  if (lower_case(words.back()) != "day" &&
      (is_time_unit(words.back()) || is_size_unit(words.back()))) {
    unit = words.back();
    words.pop_back();
  }
  if (words.empty()) {
    return is_size_unit(unit) ? ColumnMeaning{ColumnRole::size, 7, unit}
                              : ColumnMeaning{ColumnRole::time, 1, unit};
  }
  std::string name;
  for (const std::string& word : words) {
    name += lower_case(word);
  }
  if (const std::optional<ColumnMeaning> listed = listed_meaning(name, unit)) {
    return *listed;
  }
  for (const std::string_view part :
       {"gap", "delta", "timediff", "interarrival", "interpacket", "interframe", "interval",
        "sinceprev", "sincelast", "between"}) {
    if (name.find(part) != std::string::npos && !is_size_unit(unit) && !name.starts_with("tcp")) {
      return {ColumnRole::gap, 2, unit};
    }
  }
  if (name.ends_with("port")) {
    return {ColumnRole::aside};
  }
  // A field such as udp.length is not the frame's.
  const bool of_a_layer = heading.find('.') < heading.size() - 1;
  return words.size() == 2 && !of_a_layer ? meaning_of_pair(words, unit) : ColumnMeaning{};
}

std::optional<ArrivalColumn>* slot_for(ColumnRole role, ArrivalColumns& columns) {
  switch (role) {
    case ColumnRole::time:
    case ColumnRole::gap:
      return &columns.time;
    case ColumnRole::date:
      return &columns.date;
    case ColumnRole::station:
    case ColumnRole::source:
      return &columns.source;
    case ColumnRole::size:
      return &columns.size;
    case ColumnRole::protocol:
      return &columns.protocol;
    default:
      return nullptr;
  }
}

std::string_view exporter_of(const CsvTable::Row& row) {
  const auto has = [&](std::string_view heading) {
    return static_cast<int>(std::ranges::any_of(
        row, [&](const CsvTable::Cell& cell) { return lower_case(cell.text) == heading; }));
  };
  const int telling = has("no.") + has("protocol") + has("info");
  if (telling > 1 || (telling > 0 && has("source") + has("destination") + has("length") > 2)) {
    return "Wireshark";
  }
  const bool fields = std::ranges::any_of(row, [](const CsvTable::Cell& cell) {
    return cell.text.starts_with("frame.") || cell.text.starts_with("_ws.");
  });
  return fields ? "tshark" : "";
}

/// Sorts the columns that lost, or had no role, into those that might have mattered and the rest.
void name_unused_columns(const CsvTable::Row& row, const std::vector<ColumnMeaning>& meanings,
                         ArrivalColumns& columns) {
  for (std::size_t index = 0; index < row.size(); ++index) {
    const ColumnRole role = meanings[index].role;
    const std::optional<ArrivalColumn>* slot = slot_for(role, columns);
    if (slot != nullptr && (*slot)->index == index && role != ColumnRole::protocol) {
      continue;
    }
    if (slot != nullptr && (*slot)->index != index && (*slot)->rank == meanings[index].rank &&
        role != ColumnRole::protocol && role != ColumnRole::date && !columns.repeated) {
      columns.repeated = row[index];
    }
    // An analyser's other times and addresses describe the same packet, as do gaps beside times.
    const bool redundant =
        slot != nullptr && (role == ColumnRole::gap || role == ColumnRole::protocol ||
                            (!columns.exporter.empty() && role != ColumnRole::size));
    const bool nameless = row[index].text.empty();
    if (!nameless) {
      columns.unused.push_back(row[index].text);
    }
    if (role != ColumnRole::aside && !redundant) {
      columns.unknown.push_back(row[index].text);
    }
  }
}

}  // namespace

int ArrivalColumns::merit() const {
  return time ? time->rank + (source ? source->rank : 0) + (size ? size->rank : 0) : 0;
}

ArrivalColumns columns_named_in(const CsvTable::Row& row) {
  ArrivalColumns columns;
  columns.count = row.size();
  columns.exporter = exporter_of(row);
  std::vector<ColumnMeaning> meanings;
  for (const CsvTable::Cell& cell : row) {
    ColumnMeaning& meaning = meanings.emplace_back(meaning_of_heading(cell.text));
    if (meaning.unit.empty() && columns.exporter == "Wireshark") {
      meaning.unit = meaning.role == ColumnRole::size ? "byte" : "s";
    }
    std::optional<ArrivalColumn>* slot = slot_for(meaning.role, columns);
    if (slot != nullptr && (!*slot || (*slot)->rank < meaning.rank)) {
      *slot = {meanings.size() - 1, cell.text, meaning.unit, meaning.rank};
    }
  }
  columns.gaps = columns.time && meanings[columns.time->index].role == ColumnRole::gap;
  columns.stations = columns.source && meanings[columns.source->index].role == ColumnRole::station;
  columns.fddi = columns.source && columns.source->heading == "fddi.src";
  name_unused_columns(row, meanings, columns);
  return columns;
}

std::optional<ArrivalColumns> columns_guessed_from(const CsvTable::Row& row) {
  const std::optional<SplitNumber> time = split_number(row.front().text);
  const std::optional<SplitNumber> size = split_number(row.back().text);
  const auto is_address = [](const std::string& text) {
    return text.empty() || std::ranges::count(text, '.') == 3 || std::ranges::count(text, ':') > 1;
  };
  if (row.size() < 2 || row.size() > 3 || (row.size() == 3 && !is_address(row[1].text)) || !time ||
      !time->rest.empty() || (time->decimals != 6 && time->decimals != 9) || !size ||
      !size->rest.empty() || size->mark != '\0') {
    return {};
  }
  ArrivalColumns columns;
  columns.guessed = true;
  columns.count = row.size();
  columns.time = {0, "", "s", 1};
  columns.size = {row.size() - 1, "", "byte", 1};
  if (row.size() == 3) {
    columns.source = {1, "", "", 1};
  }
  return columns;
}

void join_spaced_units(CsvTable::Row& row) {
  for (std::size_t index = row.size(); index-- > 1;) {
    const std::string& word = row[index].text;
    const std::string& before = row[index - 1].text;
    if (word.empty() || before.empty() || (word.front() >= '0' && word.front() <= '9')) {
      continue;
    }
    const std::optional<SplitNumber> number = split_number(before);
    const bool bare_number = number && number->rest.empty();
    const bool unit =
        word.starts_with('(') || word.starts_with('[') || word.starts_with("in ") ||
        (is_time_unit(word) && word != "seconds") ||
        ((bare_number || before == "in") && (is_size_unit(word) || is_time_unit(word)));
    if (unit || (lower_case(before) == "arrival" && lower_case(word).starts_with("time"))) {
      row[index - 1].text += ' ' + word;
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
}

}  // namespace fddisim::config
