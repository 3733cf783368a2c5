#include "config/replay/arrival_log.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/wording.hpp"
#include "config/code_page.hpp"
#include "config/limits.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {

std::size_t ArrivalLog::source_named(const std::string& name) {
  const auto [known, is_new] = source_indices_.try_emplace(name, sources.size());
  if (is_new && sources.size() == limits::replay_sources) {
    throw InputError(file, fmt::format("the file has more than {} sources; use a part of it, or "
                                       "export link addresses, such as eth.src",
                                       limits::replay_sources));
  }
  if (is_new) {
    sources.push_back(name);
  }
  return known->second;
}

void ArrivalLog::add(Instant time, double bits, std::size_t source, int line) {
  constexpr Ticks longest = nearest_tick(limits::longest_replay / 2);
  origin = entries.empty() ? time : origin;
  const Instant since = time - origin;
  if (since - earliest.count() >= longest.count() || latest.count() - since >= longest.count()) {
    throw InputError({file.source, line, 1},
                     fmt::format("arrival {} is {} or more from an earlier one; replay less",
                                 entries.size() + 1, duration_text(longest)));
  }
  const Ticks own{static_cast<Ticks::rep>(since)};
  earliest = std::min(earliest, own);
  latest = std::max(latest, own);
  entries.push_back({own, bits, source});
}

void ArrivalLog::limit_records(std::size_t count, std::string_view what) const {
  if (count > limits::replay_records) {
    throw InputError(file, fmt::format("the file has more than {} {}; use a part of it",
                                       limits::replay_records, what));
  }
}

void ArrivalLog::warn(std::string_view text) {
  warnings.push_back(fmt::format("{}: {}", printable_text(*file.source), text));
}

std::string printable_text(std::string_view text) {
  std::string result = is_utf8(text) ? std::string(text) : recode_windows_lines(text).text;
  if (!is_utf8(result)) {
    std::ranges::replace_if(
        result, [](unsigned char byte) { return byte >= 0x80; }, '?');
  }
  return without_controls(result);
}

}  // namespace fddisim::config
