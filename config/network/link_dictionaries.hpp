#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

// networkx ends each line of an edge list with the link's data: a b {'mtbf': '2 y', 'weight': 3}

namespace fddisim::config {

struct LinkDictionary {
  /// The line and the column count from 1.
  int line;
  int column;
  /// What stands between the braces.
  std::string content;

  /// Calls `visit(key, value)` for each entry, without quotes. Python's None is an empty value.
  void for_each_entry(const std::function<void(std::string_view, std::string_view)>& visit) const;
};

/// Takes the dictionaries out of a text that ends with a line feed, so that a table is left.
/// Returns those that are not empty, in order.
std::vector<LinkDictionary> take_dictionaries(std::string& text);

}  // namespace fddisim::config
