#include "config/network/link_dictionaries.hpp"

#include <algorithm>
#include <utility>

#include "config/field.hpp"

namespace fddisim::config {
namespace {

/// Cuts off and returns a text's start, up to the first `mark` outside quotes and brackets.
std::string_view take_python_value(std::string_view& text, char mark) {
  char quote = 0;
  int depth = 0;
  std::size_t at = 0;
  for (; at < text.size() && (text[at] != mark || quote != 0 || depth > 0); ++at) {
    const char letter = text[at];
    if (quote != 0) {
      at += letter == '\\' ? 1 : 0;
      quote = letter == quote ? '\0' : quote;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == '(' || letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ')' || letter == ']' || letter == '}') {
      --depth;
    }
  }
  const std::string_view value = trimmed(text.substr(0, at));
  text.remove_prefix(std::min(at + 1, text.size()));
  return value;
}

std::string_view bare_python_value(std::string_view value) {
  // NumPy writes its numbers as np.float64(0.9).
  if (const std::size_t open = value.find('(');
      value.starts_with("np.") && value.ends_with(')') && open != std::string_view::npos) {
    value = value.substr(open + 1, value.size() - open - 2);
  }
  if (value.size() > 1 && value.front() == value.back() &&
      (value.front() == '\'' || value.front() == '"')) {
    return value.substr(1, value.size() - 2);
  }
  return value == "None" ? "" : value;
}

/// Where the dictionary at the end of a line starts, or npos.
std::size_t dictionary_start(std::string_view line) {
  const std::size_t open = line.find('{');
  if (open == 0 || open == std::string_view::npos || !trimmed(line).ends_with('}')) {
    return std::string_view::npos;
  }
  const bool after_cell = std::string_view(" \t,;").find(line[open - 1]) != std::string_view::npos;
  return after_cell && (line[open + 1] == '\'' || line[open + 1] == '}') ? open
                                                                         : std::string_view::npos;
}

}  // namespace

void LinkDictionary::for_each_entry(
    const std::function<void(std::string_view, std::string_view)>& visit) const {
  for (std::string_view rest = content; !rest.empty();) {
    const std::string_view key = take_python_value(rest, ':');
    visit(bare_python_value(key), bare_python_value(take_python_value(rest, ',')));
  }
}

std::vector<LinkDictionary> take_dictionaries(std::string& text) {
  std::vector<LinkDictionary> dictionaries;
  if (text.find('{') == std::string::npos) {
    return dictionaries;
  }
  std::string table;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(line.size() + 1);
    const std::size_t open = dictionary_start(line);
    table.append(line.substr(0, open)) += '\n';
    if (open != std::string_view::npos && line[open + 1] != '}') {
      dictionaries.push_back({number, static_cast<int>(open) + 1,
                              std::string(line.substr(open + 1, line.rfind('}') - open - 1))});
    }
  }
  text = std::move(table);
  return dictionaries;
}

}  // namespace fddisim::config
