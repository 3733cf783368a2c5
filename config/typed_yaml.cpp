#include "config/typed_yaml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "config/code_page.hpp"
#include "config/field.hpp"
#include "config/keys.hpp"
#include "config/punctuation.hpp"
#include "config/separators.hpp"
#include "config/text_file.hpp"
#include "config/typography.hpp"
#include "config/yaml.hpp"

namespace fddisim::config {
namespace {

std::string warning_at(const Place& place, std::string_view text) {
  return InputError(place, text).what();
}

std::string in_table_spelling(std::string_view text) {
  constexpr auto fibers = std::to_array<std::string_view>({"fiber", "Fiber", "FIBER"});
  constexpr auto normalised = std::to_array<std::string_view>({"normalised", "Normalised"});
  return typography::replaced(typography::replaced(text, fibers, "fibre"), normalised,
                              "normalized");
}

std::string with_plain_marks(std::string_view text) {
  return typography::replaced(typography::replaced(text, typography::invisibles, ""),
                              typography::dashes, "-");
}

/// Where a value stands in an experiment.
class KeyPosition {
 public:
  /// Goes down a dotted key, and returns it in the table's spelling. A step that the table lacks,
  /// such as the name of a flow, leaves the position as it is.
  std::string descend(std::string_view dotted) {
    std::string respelled;
    for (std::size_t from = 0; from <= dotted.size();) {
      const std::size_t dot = std::min(dotted.find('.', from), dotted.size());
      respelled += (from > 0 ? "." : "") + enter(dotted.substr(from, dot - from));
      from = dot + 1;
    }
    return respelled;
  }

  /// The position of the items of a list that stands here.
  [[nodiscard]] KeyPosition of_items() const {
    KeyPosition inner = *this;
    inner.axis_ = false;
    return inner;
  }

  /// Whether a scalar here is no name, and no misplaced list of a sweep.
  [[nodiscard]] bool holds_setting() const {
    return key_ != nullptr && !axis_ && !is_any({"name", "terminals", "source", "file", "replay"});
  }

  /// Whether commas between digits may belong to one number.
  [[nodiscard]] bool holds_numbers() const {
    return holds_setting() && !is_any({"addresses", "part"}) &&
           (!lists_stations(key_->path) || key_->takes.range || key_->path == "network.stations");
  }

  [[nodiscard]] bool has_unit() const {
    return key_ != nullptr && key_->takes.dimension != nullptr;
  }

  [[nodiscard]] bool holds_fractions() const {
    return has_unit() || (key_ != nullptr && key_->takes.range && !key_->takes.range->whole) ||
           is_any({"load", "weights", "coverage", "components", "thresholds"});
  }

  [[nodiscard]] bool is_any(std::initializer_list<std::string_view> names) const {
    return key_ != nullptr && std::ranges::count(names, name_in(key_->path)) > 0;
  }

  [[nodiscard]] bool has_words() const {
    return is_any({"part", "sync_allocation"}) || (key_ != nullptr && !key_->takes.words.empty());
  }

 private:
  std::string enter(std::string_view step) {
    if (key_ == nullptr && step == "sweep") {
      axis_ = true;
      return std::string(step);
    }
    // Elsewhere a step may be the name of a flow or a network.
    std::string name = is_any({"ring", "components"}) ? in_table_spelling(step) : std::string(step);
    if (const Key* inner =
            key_at(key_ != nullptr ? fmt::format("{}.{}", key_->path, name) : name)) {
      key_ = inner;
    }
    return name;
  }

  const Key* key_ = nullptr;
  /// Within a sweep, and not yet within one of its lists.
  bool axis_ = false;
};

/// Whether the list has items with only a comma between them, such as 0,5, but never three in a
/// row, and no decimal point. That is how a list with decimal commas looks.
bool has_only_pairs(const std::vector<Node>& items) {
  std::size_t pairs = 0;
  bool paired = false;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const bool bare = index > 0 && parted_by_bare_comma(items[index - 1], items[index]);
    if ((bare && paired) || items[index].text.find('.') != std::string::npos) {
      return false;
    }
    paired = bare;
    pairs += bare ? 1 : 0;
  }
  return pairs > 0 && items.size() > 2;
}

/// Whether two items with only a comma between them may well be one number.
bool may_be_one_number(const Node& first, const Node& second, const KeyPosition& position,
                       bool only_pairs) {
  const std::optional<LeadingNumber> read = leading_number(second.text);
  if (!read || second.text.find('.') != std::string::npos) {
    return false;
  }
  const bool needless_zero = second.text.size() > 1 && second.text[0] == '0';
  if (!position.holds_fractions()) {
    return needless_zero && position.holds_numbers();
  }
  const bool zero = first.text == "0";
  if (zero && !needless_zero && read->number < 1 && read->rest.empty() && !position.has_unit()) {
    return false;  // such as [0,1e-5]
  }
  return needless_zero || only_pairs || position.has_unit() || !read->rest.empty() ||
         (zero && read->number > 1 && !position.is_any({"weights"}));
}

void refuse_split_numbers(const Node& list, const KeyPosition& position) {
  const bool only_pairs = has_only_pairs(list.children);
  for (std::size_t index = 1; index < list.children.size(); ++index) {
    const Node& first = list.children[index - 1];
    const Node& second = list.children[index];
    if (parted_by_bare_comma(first, second) &&
        may_be_one_number(first, second, position, only_pairs)) {
      const std::string whole = first.text + "," + second.text.substr(0, second.text.find(';'));
      throw InputError(first.place,
                       fmt::format("in a list, {} may be one number or two; for two, put a space "
                                   "after the comma; {}",
                                   quoted(whole), comma_advice(whole)));
    }
  }
}

/// Brings the keys and values of a tree into the forms that their readers expect.
class TypedValues {
 public:
  explicit TypedValues(std::vector<std::string>& warnings) : warnings_(&warnings) {}

  void mend(Node& node, const KeyPosition& position) {
    if (node.kind == Node::Kind::scalar && position.holds_setting()) {
      node.text = mended(node.text, node.place, position);
    } else if (node.kind == Node::Kind::list) {
      refuse_split_numbers(node, position.of_items());
      for (Node& item : node.children) {
        mend(item, position.of_items());
      }
    } else if (node.kind == Node::Kind::map) {
      mend_map(node, position);
    }
  }

  /// Whoever writes 0,5 may mean 1500 by 1.500.
  void refuse_mixed_separators() const {
    if (decimal_comma_ && point_before_three_) {
      const Separators found = separators_in(point_before_three_->text);
      throw InputError(
          point_before_three_->place,
          fmt::format("{} has a decimal comma, so the point in {} may part thousands; write {} if "
                      "it does, or else use decimal points throughout",
                      quoted(decimal_comma_->text), quoted(found.plain),
                      quoted(found.as_thousands)));
    }
  }

 private:
  void mend_map(Node& map, const KeyPosition& position) {
    std::set<std::string> keys;
    for (Node& child : map.children) {
      KeyPosition inner = position;
      // A key that starts with a number is a value itself: stations, or a histogram's bin.
      const std::string key = leading_number(child.key) && position.holds_setting()
                                  ? mended_key(child, position)
                                  : inner.descend(child.key);
      if (!keys.insert(key).second) {
        throw InputError(
            child.key_place,
            fmt::format("the key {} is there twice, in two spellings; keep one", quoted(key)));
      }
      child.key = key;
      mend(child, inner);
    }
  }

  std::string mended_key(const Node& child, const KeyPosition& position) {
    const bool has_letter =
        std::ranges::any_of(child.key, [](char letter) { return letter >= 'A' && letter <= 'z'; });
    return has_letter ? mended(child.key, child.key_place, position) : with_plain_marks(child.key);
  }

  std::string mended(const std::string& typed, const Place& place, const KeyPosition& position) {
    std::string text = with_plain_marks(typed);
    if (position.has_words() && !leading_number(text)) {
      return in_table_spelling(
          typography::replaced(typography::replaced(text, typography::spaces, " "), "→", "->"));
    }
    if (!position.holds_numbers()) {
      return text;
    }
    const Separators found = separators_in(trimmed(text));
    const Node value{Node::Kind::scalar, place, text};
    switch (found.kind) {
      case Separators::Kind::ambiguous:
        throw InputError(place, fmt::format("{} has two readings: {}", quoted(text),
                                            comma_advice(trimmed(text))));
      case Separators::Kind::thousands:
        return found.plain;
      case Separators::Kind::decimal_comma:
        if (!position.holds_fractions()) {
          return text;
        }
        note_decimal_comma(value, found.plain, position);
        return found.plain;
      case Separators::Kind::point_before_three:
        point_before_three_ = point_before_three_.value_or(value);
        break;
      case Separators::Kind::none:
        break;
    }
    return text;
  }

  void note_decimal_comma(const Node& value, const std::string& plain,
                          const KeyPosition& position) {
    decimal_comma_ = decimal_comma_.value_or(value);
    // Lists are common for these keys, so 5,10 h may have been meant as one.
    if (position.is_any({"deadline", "times"}) && !value.text.starts_with('0') && !warned_) {
      warned_ = true;
      warnings_->push_back(warning_at(
          value.place, fmt::format("{} was read with a decimal comma, as {}; a list needs "
                                   "brackets, and a unit on each item",
                                   quoted(value.text), quoted(plain))));
    }
  }

  std::vector<std::string>* warnings_;
  bool warned_ = false;
  std::optional<Node> decimal_comma_;
  std::optional<Node> point_before_three_;
};

/// The first scalar whose letters depend on which code page it was saved in, or null. Windows' code
/// pages agree on spaces and punctuation, and nearly all on the micro sign.
const Node* first_recoded_letter(const Node& node, const std::vector<int>& lines) {
  if (node.kind == Node::Kind::scalar &&
      std::ranges::binary_search(lines, std::max(node.place.line, 1))) {
    const std::string letters = typography::replaced(
        typography::replaced(with_plain_marks(node.text), typography::spaces, ""), "µ", "");
    if (std::ranges::any_of(letters, [](unsigned char byte) { return byte >= 0x80; })) {
      return &node;
    }
  }
  for (const Node& child : node.children) {
    if (const Node* found = first_recoded_letter(child, lines)) {
      return found;
    }
  }
  return nullptr;
}

}  // namespace

Node parse_typed_yaml(const std::string& bytes, const Place& origin, std::string_view path,
                      std::vector<std::string>& warnings) {
  const RecodedText recoded =
      recode_windows_lines(plain_text(without_utf32(bytes, origin), origin));
  Node root = parse_yaml(with_plain_punctuation(recoded.text, origin), origin);
  if (const Node* letter = first_recoded_letter(root, recoded.recoded_lines)) {
    warnings.push_back(warning_at(
        letter->place, fmt::format("the text is not in UTF-8, so it was read as Windows-1252, "
                                   "which gives {}; if that is wrong, save it as UTF-8",
                                   quoted(letter->text))));
  }
  mend_typed_values(root, path, warnings);
  return root;
}

void mend_typed_values(Node& root, std::string_view path, std::vector<std::string>& warnings) {
  KeyPosition position;
  position.descend(path);
  TypedValues values(warnings);
  values.mend(root, position);
  values.refuse_mixed_separators();
}

std::string respelled_path(std::string_view path) { return KeyPosition().descend(path); }

}  // namespace fddisim::config
