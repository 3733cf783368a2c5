#include "config/network/raw_graph.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "config/field.hpp"
#include "config/network/life_reader.hpp"
#include "config/network/node_names.hpp"
#include "config/network_limits.hpp"

namespace fddisim::config {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// Whether a text is what igraph, R or a database writes for a missing number.
bool stands_for_no_number(std::string_view text) {
  return text.size() <= 4 && is_among(lower_case(text), {"nan", "-nan", "na", "null"});
}

/// Whether a link's `directed` or `type` makes it one-way. Empty if it tells no direction.
std::optional<bool> one_way_by(RawGraph::Role role, std::string_view text) {
  const std::string word = folded_name(loose_name(text));
  const bool yes_or_no = role == RawGraph::Role::directed;
  if (is_among(word, {"directed", "oneway", "unidirectional"}) ||
      (yes_or_no && is_among(word, {"1", "true", "yes"}))) {
    return true;
  }
  if (is_among(word, {"undirected", "twoway", "bidirectional", "mutual"}) ||
      (yes_or_no && is_among(word, {"0", "false", "no"}))) {
    return false;
  }
  return {};
}

/// Whether the value of an attribute that is not used might bear on the results.
bool might_matter(RawGraph::Role role, std::string_view text) {
  const std::optional<LeadingNumber> amount = leading_number(text);
  if (role == RawGraph::Role::weight) {
    return !amount || amount->number != 1 || !amount->rest.empty();
  }
  return role != RawGraph::Role::red || text.find_first_not_of("0123456789") != std::string::npos;
}

/// Adds an attribute. Of two labels or coordinates the first counts, and any other pair is refused.
void keep_attribute(RawGraph::Item& item, RawGraph::Attribute attribute) {
  using enum AttributeName::Role;
  const AttributeName::Role role = attribute.name->role;
  const RawGraph::Attribute* known = item.find(role);
  if (known == nullptr) {
    item.attributes.push_back(std::move(attribute));
  } else if (role == figure) {
    throw InputError(attribute.place,
                     fmt::format("{} is a second figure for one component, after {}; keep one",
                                 quoted(attribute.name->written), quoted(known->name->written)));
  } else if (role == id || role == source || role == target ||
             (role == directed && known->text != attribute.text)) {
    throw InputError(attribute.place, fmt::format("{} is given twice here; keep one of the two",
                                                  quoted(attribute.name->written)));
  }
}

}  // namespace

const RawGraph::Attribute* RawGraph::Item::find(Role role) const {
  for (const Attribute& attribute : attributes) {
    if (attribute.name->role == role) {
      return &attribute;
    }
  }
  return nullptr;
}

RawGraph::Arrows RawGraph::arrows_at(bool source, bool target) {
  if (source == target) {
    return Arrows::both_or_neither;
  }
  return source ? Arrows::at_source : Arrows::at_target;
}

void RawGraph::add(Vertex node) {
  if (nodes.size() == limits::network_nodes) {
    throw InputError(node.place, fmt::format("the graph has more than {} nodes; study a part of it",
                                             limits::network_nodes));
  }
  nodes.push_back(std::move(node));
}

void RawGraph::add(Link link) {
  if (links.size() == limits::links) {
    refuse_more_links(link.place);
  }
  links.push_back(std::move(link));
}

void RawGraph::refuse_more_links(const Place& place) {
  throw InputError(
      place, fmt::format("the graph has more than {} links; study a part of it", limits::links));
}

const AttributeName& RawGraph::meaning_of(std::string_view name, const Place& place) {
  if (const auto known = names_.find(name); known != names_.end()) {
    return known->second;
  }
  if (names_.size() == limits::attribute_names) {
    throw InputError(place, fmt::format("the file has more than {} different attributes or "
                                        "columns; remove those that are not needed",
                                        limits::attribute_names));
  }
  return names_.emplace(name, name).first->second;
}

void RawGraph::put(Item& item, const AttributeName& name, std::string_view text,
                   const Place& place) {
  if (name.role == Role::harmless) {
    return;
  }
  text = trimmed(text);
  const bool is_name = name.role == Role::id || name.role == Role::source ||
                       name.role == Role::target || name.role == Role::label ||
                       name.role == Role::name;
  if (text.empty() || (!is_name && stands_for_no_number(text))) {
    return;
  }
  switch (name.role) {
    case Role::directed:
    case Role::type:
      if (const std::optional<bool> one_way = one_way_by(name.role, text)) {
        keep_attribute(item, {&meaning_of("directed", place), *one_way ? "1" : "0", place});
      } else if (name.role == Role::directed) {
        throw InputError(
            place, fmt::format("directed must be 0 or 1, or false or true, not {}", quoted(text)));
      }
      break;
    case Role::unclear_figure:
      if (leading_number(text)) {
        throw InputError(place, fmt::format("the name {} is not understood; use one of {}, with a "
                                            "unit if you like, as in mtbf_h or failure_rate_per_h",
                                            quoted(name.written), fmt::join(figure_names, ", ")));
      }
      [[fallthrough]];
    case Role::weight:
    case Role::red:
    case Role::unknown:
      if (might_matter(name.role, text)) {
        ignored.insert(name.written);
      }
      break;
    default:
      keep_attribute(item, {&name, std::string(text), place});
  }
}

void RawGraph::put_data(Item& item, const AttributeName& name, std::string_view text,
                        const Place& place) {
  if (name.role != Role::id && name.role != Role::source && name.role != Role::target) {
    put(item, name, text, place);
  }
}

}  // namespace fddisim::config
