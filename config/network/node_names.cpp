#include "config/network/node_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>
#include <utility>

#include "config/node.hpp"
#include "config/typography.hpp"

namespace fddisim::config {
namespace {

bool is_plain_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

constexpr utf8proc_int32_t zero_width_space = 0x200b;

utf8proc_int32_t with_plain_space(utf8proc_int32_t code, void* /*unused*/) {
  return code == '\t' || code == '\n' || utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' '
                                                                                         : code;
}

/// Only the accents of European scripts go, since in others a mark makes a different letter.
utf8proc_int32_t without_accent(utf8proc_int32_t code, void* /*unused*/) {
  return code >= 0x300 && code < 0x370 ? zero_width_space : code;
}

std::string unicode_mapped(std::string_view text, int options, utf8proc_custom_func change) {
  // Ordering a run of accents takes quadratic time, and no real name is so long.
  constexpr std::size_t longest = 1000;
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      text.size() > longest
          ? -1
          : utf8proc_map_custom(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                std::ssize(text), &result, static_cast<utf8proc_option_t>(options),
                                change, nullptr);
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(result, result + size);
}

/// Calls `visit` with the hash of a name, and of the name without each letter in turn. Two names
/// share a hash if a letter is missing, added or wrong, or two neighbours are swapped.
template <class Visit>
void visit_deletions(const std::string& name, const Visit& visit) {
  constexpr std::ptrdiff_t fewest_letters = 3;
  constexpr std::size_t most_bytes = 60;
  const auto starts_letter = [](unsigned char byte) { return (byte & 0xc0U) != 0x80U; };
  if (name.size() > most_bytes || std::ranges::count_if(name, starts_letter) < fewest_letters) {
    return;
  }
  visit(std::hash<std::string>()(name));
  std::string rest;
  for (auto letter = name.begin(); letter != name.end();) {
    const auto next = std::find_if(letter + 1, name.end(), starts_letter);
    // The last letter of "switch-a" or "hostB" numbers the node, as a digit does.
    const bool numbers =
        (*letter >= '0' && *letter <= '9') ||
        (next == name.end() && ((*letter >= 'A' && *letter <= 'Z') || letter[-1] == ' ' ||
                                letter[-1] == '-' || letter[-1] == '_'));
    if (!numbers) {
      visit(std::hash<std::string>()(rest.assign(name.begin(), letter).append(next, name.end())));
    }
    letter = next;
  }
}

}  // namespace

std::string tidy_name(std::string_view name) {
  const std::string composed =
      is_plain_ascii(name) ? std::string(name)
                           : unicode_mapped(typography::replaced(name, typography::invisibles, ""),
                                            UTF8PROC_COMPOSE, with_plain_space);
  std::string tidy;
  for (const char letter : composed) {
    if (letter != ' ' || (!tidy.empty() && tidy.back() != ' ')) {
      tidy += letter;
    }
  }
  tidy.resize(tidy.size() - (tidy.ends_with(' ') ? 1 : 0));
  return tidy;
}

std::string loose_name(std::string_view name) {
  std::string loose = lower_case(name);
  if (!is_plain_ascii(name)) {
    loose =
        unicode_mapped(typography::replaced(name, typography::dashes, "-"),
                       UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD, with_plain_space);
    loose = unicode_mapped(loose, UTF8PROC_IGNORE, without_accent);
  }
  std::erase(loose, ' ');
  return loose;
}

std::vector<std::string> names_alike(const std::vector<std::string>& names) {
  std::vector<std::string> alike;
  std::map<std::string, const std::string*> spellings;
  for (const std::string& name : names) {
    if (const std::string& first = *spellings.emplace(loose_name(name), &name).first->second;
        first != name) {
      alike.insert(alike.end(), {std::min(first, name), std::max(first, name)});
    }
  }
  return alike;
}

std::vector<std::string> names_misspelt(const std::vector<std::string>& names,
                                        const std::vector<bool>& suspect) {
  if (std::ranges::count(suspect, true) == 0) {
    return {};
  }
  std::vector<std::pair<std::size_t, std::size_t>> hashes;
  for (std::size_t index = 0; index < names.size(); ++index) {
    visit_deletions(names[index], [&](std::size_t hash) { hashes.emplace_back(hash, index); });
  }
  std::ranges::sort(hashes);
  std::map<std::size_t, std::size_t> meant;
  for (std::size_t at = 1; at < hashes.size(); ++at) {
    const std::size_t first = hashes[at - 1].second;
    const std::size_t second = hashes[at].second;
    if (hashes[at - 1].first == hashes[at].first && (suspect[first] || suspect[second]) &&
        loose_name(names[first]) != loose_name(names[second])) {
      meant.insert(suspect[second] ? std::pair(second, first) : std::pair(first, second));
    }
  }
  std::vector<std::string> misspelt;
  for (const auto& [slip, other] : meant) {
    misspelt.insert(misspelt.end(), {names[slip], names[other]});
  }
  return misspelt;
}

std::string some_names(std::vector<std::string> names) {
  constexpr std::size_t most_shown = 8;
  const std::size_t count = names.size();
  names.resize(std::min(count, most_shown));
  std::ranges::transform(names, names.begin(), quoted);
  return fmt::format("{}{}", fmt::join(names, ", "),
                     count > most_shown ? fmt::format(" and {} more", count - most_shown) : "");
}

}  // namespace fddisim::config
