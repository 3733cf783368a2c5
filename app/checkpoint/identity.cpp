#include "app/checkpoint/identity.hpp"

#include <fmt/format.h>

#include <limits>
#include <set>

#include "config/keys.hpp"
#include "config/text_file.hpp"
#include "config/yaml.hpp"
#include "report/value_text.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/bytes.hpp"

namespace fddisim::app {
namespace {

/// The keys of sections are dotted. Other maps stay whole, as the order of a sweep matters.
void add_settings(const Value& settings, Identity& identity) {
  for (const auto& [key, value] : std::get<Value::Map>(settings.content)) {
    const auto* section = std::get_if<Value::Map>(&value.content);
    if (section == nullptr || key == "sweep" || key == "deadline") {
      identity[key] = report::inline_yaml(value);
      continue;
    }
    for (const auto& [name, own] : *section) {
      identity[fmt::format("{}.{}", key, name)] = report::inline_yaml(own);
    }
  }
}

/// Instruction sets that round alike count as one.
std::string arithmetic() {
  const std::string name = instruction_set_in_use();
  return name == "avx512" || name == "avx2" ? "avx2 or avx512" : name;
}

}  // namespace

Identity identity_of(std::string_view command, const Value& settings,
                     const std::vector<std::string>& files) {
  Identity identity{{"the command", std::string(command)}, {"the instruction set", arithmetic()}};
  add_settings(settings, identity);
  std::set<std::string> seen;
  for (const std::string& file : files) {
    if (seen.insert(file).second) {
      const std::string content = config::read_file(file, std::numeric_limits<int>::max());
      identity[fmt::format("the checksum of input file {}", seen.size())] =
          fmt::format("{:08x}", checksum_of(content));
    }
  }
  return identity;
}

Identity without_defaults(const Identity& whole) {
  using config::Node;
  const config::Place place{std::make_shared<const std::string>("the checkpoint")};
  const Node empty{Node::Kind::map, place};
  Identity identity;
  Node root = empty;
  for (const auto& [name, text] : whole) {
    // Such as "the command", which is no setting.
    if (name.starts_with("the ")) {
      identity.emplace(name, text);
    } else if (const std::size_t dot = name.find('.'); dot == std::string::npos) {
      root.put(name, config::parse_yaml(text, place));
    } else {
      Node* known = root.find(name.substr(0, dot));
      Node& section = known != nullptr ? *known : root.put(name.substr(0, dot), empty);
      section.put(name.substr(dot + 1), config::parse_yaml(text, place));
    }
  }
  config::remove_defaults(root);
  add_settings(config::value_of(root), identity);
  return identity;
}

std::optional<std::string> difference(const Identity& there, const Identity& here) {
  Identity both = there;
  both.insert(here.begin(), here.end());
  for (const auto& entry : both) {
    const std::string& name = entry.first;
    const auto text = [&](const Identity& own) {
      return own.contains(name) ? config::quoted(own.at(name)) : "not set";
    };
    if (!there.contains(name) || !here.contains(name) || there.at(name) != here.at(name)) {
      return fmt::format("{} is {} there, and {} here", config::without_controls(name), text(there),
                         text(here));
    }
  }
  return {};
}

}  // namespace fddisim::app
