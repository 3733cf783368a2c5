#include "config/network/graph_figures.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "config/network/life_reader.hpp"
#include "config/separators.hpp"

namespace fddisim::config {
namespace {

/// What the unambiguous numbers of a column show of one mark: the point, or the comma.
struct MarkUse {
  bool decimal = false;
  bool thousands = false;
};

/// Reads the numbers of one column, whose points and commas may be decimal or part thousands.
class FigureColumn {
 public:
  void learn_from(std::string_view text) {
    const Separators found = separators_in(text);
    if (has_two_readings(found)) {
      return;
    }
    const std::size_t last = text.find_last_of(".,", text.find_last_of("0123456789"));
    if (last == std::string_view::npos) {
      return;
    }
    const bool repeated = text.find(text[last]) != last;
    (repeated ? use_of(text[last]).thousands : use_of(text[last]).decimal) = true;
    if (const std::size_t first = text.find_first_of(".,"); text[first] != text[last]) {
      use_of(text[first]).thousands = true;
    }
  }

  /// The field's text, with a decimal point and no other separators.
  std::string plain(const Field& field, bool is_chance, char delimiter,
                    std::vector<std::string>& doubts) {
    const Separators found = separators_in(field.text());
    if (!has_two_readings(found)) {
      if (found.kind != Separators::Kind::none) {
        return found.plain;
      }
      return found.plain.empty() && !found.as_thousands.empty() ? found.as_thousands
                                                                : std::string(field.text());
    }
    const bool comma = found.kind == Separators::Kind::ambiguous;
    const MarkUse own = use_of(comma ? ',' : '.');
    if (is_chance || own.decimal != own.thousands) {
      return is_chance || own.decimal ? found.plain : found.as_thousands;
    }
    const std::string readings =
        fmt::format("the {} in {} may be decimal or part thousands; write {} or {}, as you mean it",
                    comma ? "comma" : "point", quoted(field.text()),
                    quoted(with_fourth_decimal(found.plain)), quoted(found.as_thousands));
    // Semicolons part the cells where the comma is decimal. Tabs are used everywhere.
    if (comma || delimiter == ';' || comma_.decimal || own.thousands) {
      field.fail(readings);
    }
    if (delimiter == '\t' && !std::exchange(warned_, true)) {
      doubts.push_back(fmt::format("points are read as decimal, though on line {} {}",
                                   field.node().place.line, readings));
    }
    return found.plain;
  }

 private:
  static bool has_two_readings(const Separators& found) {
    return found.kind == Separators::Kind::ambiguous ||
           found.kind == Separators::Kind::point_before_three;
  }

  /// 87.660 as 87.6600, which has only one reading.
  static std::string with_fourth_decimal(std::string text) {
    return text.insert(text.find('.') + 4, "0");
  }

  MarkUse& use_of(char mark) { return mark == ',' ? comma_ : point_; }

  MarkUse point_;
  MarkUse comma_;
  bool warned_ = false;
};

}  // namespace

std::vector<std::optional<network::Life>> read_own_lives(
    const std::vector<const RawGraph::Item*>& items, char delimiter,
    std::vector<std::string>& doubts) {
  std::map<const AttributeName*, FigureColumn> columns;
  for (const RawGraph::Item* item : items) {
    if (const RawGraph::Attribute* own = item->find(RawGraph::Role::figure)) {
      columns[own->name].learn_from(own->text);
    }
  }
  std::vector<std::optional<network::Life>> lives(items.size());
  for (std::size_t index = 0; index < items.size(); ++index) {
    const RawGraph::Attribute* own = items[index]->find(RawGraph::Role::figure);
    if (own == nullptr) {
      continue;
    }
    const AttributeName& name = *own->name;
    Node value{Node::Kind::scalar, own->place, own->text};
    const Field field(value, std::string(name.figure), "");
    value.text =
        columns[&name].plain(field, name.figure.ends_with("reliability"), delimiter, doubts);
    if (const std::optional<LeadingNumber> amount = leading_number(value.text);
        amount && amount->rest.empty() && !name.unit.empty()) {
      value.text += " " + name.unit;
    }
    lives[index] = read_life(name.figure, field);
  }
  return lives;
}

}  // namespace fddisim::config
