#include "config/network/attribute_name.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <optional>
#include <utility>
#include <vector>

#include "analysis/wording.hpp"
#include "config/network/life_reader.hpp"
#include "config/network/node_names.hpp"
#include "config/unit_names.hpp"

namespace fddisim::config {
namespace {

bool belongs_to_word(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
         static_cast<unsigned char>(letter) >= 0x80;
}

/// Whether a folded name consists of numbers and of harmless words, as "linkspeedraw" does.
bool has_only_harmless_words(std::string_view name) {
  static const std::vector<std::string> words = words_in(
      // What is described, and how it is known.
      "node edge link vertex source target from to id uid uuid suid key index name label labels "
      "shared title description desc comment comments note notes url kind type class category "
      "role group gid owner vendor model interaction internal interface port ip asn timeset "
      // Layout.
      "x y z pos position layout graphics geometry style size width height shape color colour "
      "fill outline border font icon image anchor selected expanded viewstate zorder "
      // Geography.
      "geo geocode lat latitude lon long lng longitude altitude elevation coord coords "
      "coordinates location address country region city site building floor room length "
      "distance dist m km miles "
      // Performance and cost.
      "speed raw units bandwidth capacity kbps mbps gbps delay latency ms cost "
      // The statistics that Gephi adds.
      "degree indegree outdegree modularity centrality betweenness closeness eccentricity "
      "pagerank");
  constexpr std::size_t longest = 60;
  if (name.size() > longest || name.empty() || name.front() <= '9') {
    return false;
  }
  std::bitset<longest + 1> word_starts = 1;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!word_starts[at]) {
      continue;
    }
    if (name[at] >= '0' && name[at] <= '9') {
      word_starts.set(at + 1);
    }
    for (const std::string& word : words) {
      if (name.substr(at).starts_with(word)) {
        word_starts.set(at + word.size());
      }
    }
  }
  return word_starts[name.size()];
}

/// The rest of a name in lower case that starts with a figure's, whatever marks part its words.
std::optional<std::string_view> after_figure(std::string_view name, std::string_view figure) {
  for (const char letter : folded_name(figure)) {
    while (!name.empty() && !belongs_to_word(name.front())) {
      name.remove_prefix(1);
    }
    if (!name.starts_with(letter)) {
      return {};
    }
    name.remove_prefix(1);
  }
  return name;
}

/// The unit in what follows a figure's name, such as "_h", " (1/h)" or "perh". It is an empty text
/// if nothing follows, and no value if that is not a unit of the figure.
std::optional<std::string> unit_of_figure(std::string_view figure, std::string_view rest) {
  std::string unit(rest);
  constexpr std::string_view marks = " _.,:()[]\n";
  std::erase_if(unit, [&](char letter) { return marks.find(letter) != std::string_view::npos; });
  unit.erase(0, unit.starts_with("in") && unit.size() > 2 ? 2 : 0);
  if (unit.empty()) {
    return unit;
  }
  if (figure == "mtbf") {
    // "MTBFs" is a plural.
    return size_of_unit(unit, dimension::lifetime) && rest != "s" ? std::optional(unit)
                                                                  : std::nullopt;
  }
  if (figure == "failure_rate") {
    if (const std::size_t per = unit.find("per"); per != std::string::npos) {
      unit.replace(per, 3, "/");
    }
    return seconds_of_rate_unit(unit) ? std::optional(unit) : std::nullopt;
  }
  return unit == "%" || unit == "percent" || unit == "pct" ? std::optional<std::string>("%")
                                                           : std::nullopt;
}

AttributeName::Role role_of_other_name(std::string_view folded) {
  using enum AttributeName::Role;
  // The single letters are Gephi's green, blue, width, height and depth.
  constexpr auto roles =
      std::to_array<std::pair<std::string_view, AttributeName::Role>>({{"label", label},
                                                                       {"name", name},
                                                                       {"directed", directed},
                                                                       {"x", x},
                                                                       {"y", y},
                                                                       {"lon", longitude},
                                                                       {"longitude", longitude},
                                                                       {"long", longitude},
                                                                       {"lng", longitude},
                                                                       {"latitude", latitude},
                                                                       {"lat", latitude},
                                                                       {"weight", weight},
                                                                       {"value", weight},
                                                                       {"r", red},
                                                                       {"g", harmless},
                                                                       {"b", harmless},
                                                                       {"w", harmless},
                                                                       {"h", harmless},
                                                                       {"d", harmless}});
  for (const auto& [word, role] : roles) {
    if (word == folded) {
      return role;
    }
  }
  if (!has_only_harmless_words(folded)) {
    return unknown;
  }
  return folded.ends_with("type") ? type : harmless;
}

}  // namespace

AttributeName::AttributeName(std::string_view name) : written(name) {
  // Only these exact spellings: a file may have data called ID or Source as well.
  for (const auto& [word, own] : {std::pair("id", Role::id), std::pair("source", Role::source),
                                  std::pair("target", Role::target)}) {
    if (name == word) {
      role = own;
      return;
    }
  }
  const std::string loose = loose_name(name);
  for (const std::string_view own : figure_names) {
    if (const std::optional<std::string_view> rest = after_figure(loose, own)) {
      const std::optional<std::string> found = unit_of_figure(own, *rest);
      role = found ? Role::figure : Role::unclear_figure;
      figure = own;
      unit = found.value_or("");
      return;
    }
  }
  role = role_of_other_name(folded_name(loose));
}

std::string folded_name(std::string_view name) {
  std::string folded = lower_case(name);
  std::erase_if(folded, [](char letter) { return !belongs_to_word(letter); });
  return folded;
}

bool hints_at_failure(std::string_view name) {
  constexpr auto stems = std::to_array<std::string_view>(
      {"reliab", "availab", "fail", "repair", "mtbf", "mttf", "mttr", "probab"});
  const std::string lower = lower_case(name);
  return std::ranges::any_of(
      stems, [&](std::string_view stem) { return lower.find(stem) != std::string::npos; });
}

}  // namespace fddisim::config
