#include "config/punctuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "config/field.hpp"
#include "config/typography.hpp"

namespace fddisim::config {
namespace {

/// The bytes of the space of any kind that a text starts with, or 0.
std::size_t blank_length(std::string_view text) {
  return text.starts_with(' ') || text.starts_with('\t')
             ? 1
             : typography::leading(text, typography::spaces);
}

std::string_view after_blanks(std::string_view text) {
  while (const std::size_t length = blank_length(text)) {
    text.remove_prefix(length);
  }
  return text;
}

bool at_gap(std::string_view text) {
  return text.empty() || text[0] == '\n' || blank_length(text) > 0;
}

bool starts_with_any(std::string_view text, std::string_view letters) {
  return !text.empty() && letters.find(text[0]) != std::string_view::npos;
}

std::string_view first_line_of(std::string_view text) { return text.substr(0, text.find('\n')); }

/// The bytes of the dash or bullet that starts an item of a list, or 0.
std::size_t bullet_length(std::string_view text) {
  constexpr auto bullets = std::to_array<std::string_view>({"-", "•"});
  const std::size_t length =
      std::max(typography::leading(text, bullets), typography::leading(text, typography::dashes));
  return at_gap(text.substr(length)) ? length : 0;
}

/// The position of the straight quote that closes the one at the start of a text, or npos.
std::size_t closing_quote(std::string_view text) {
  const char quote = text[0];
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''")) {
      ++at;
    } else if (text[at] == quote) {
      return at;
    }
  }
  return std::string_view::npos;
}

/// Whether the later lines of a quoted text look like keys or items. Programs that write YAML fold
/// long texts, so a line break alone shows no mistake.
bool swallows_settings(std::string_view inside) {
  for (std::size_t at = inside.find('\n'); at != std::string_view::npos;
       at = inside.find('\n', at + 1)) {
    const std::string_view line = after_blanks(first_line_of(inside.substr(at + 1)));
    if (line.find(':') != std::string_view::npos || bullet_length(line) > 0) {
      return true;
    }
  }
  return false;
}

/// Follows just enough of YAML's syntax to know where each value starts and ends.
class PunctuationScanner {
 public:
  PunctuationScanner(std::string_view text, Place origin)
      : rest_(text), origin_(std::move(origin)) {}

  std::string scan() {
    while (!rest_.empty()) {
      step();
    }
    return std::move(plain_);
  }

 private:
  /// Takes what stands between values, or else a whole value.
  void step() {
    if (const std::size_t blank = blank_length(rest_); blank > 0) {
      put(blank > 1 ? " " : rest_.substr(0, 1), blank);
    } else if (const std::size_t unseen = typography::leading(rest_, typography::invisibles);
               unseen > 0) {
      put("", unseen);
    } else if (rest_.starts_with("```") && line_so_far().empty()) {
      put("", first_line_of(rest_).size());  // the fence of a block copied from Markdown
    } else if (rest_[0] == '#') {
      copy(first_line_of(rest_).size());
    } else if (const std::size_t bullet = bullet_length(rest_); bullet > 0 && starts_item()) {
      put("-", bullet);
    } else if (starts_with_any(rest_, "[]{}")) {
      depth_ = starts_with_any(rest_, "[{") ? depth_ + 1 : std::max(depth_ - 1, 0);
      copy(1);
    } else if (starts_with_any(rest_, "\n,:?")) {
      copy(1);
    } else if (starts_with_any(rest_, "&*!") || rest_.starts_with("---")) {
      copy_word();
    } else if (starts_with_any(rest_, "|>") && depth_ == 0) {
      copy_block();
    } else if (starts_with_any(rest_, "\"'")) {
      take_straight_quote();
    } else if (!take_curly_quote()) {
      take_unquoted();
    }
  }

  void put(std::string_view text, std::size_t consumed) {
    if (const std::size_t feed = text.rfind('\n'); feed != std::string_view::npos) {
      line_start_ = plain_.size() + feed + 1;
    }
    plain_ += text;
    rest_.remove_prefix(consumed);
  }

  void copy(std::size_t length) { put(rest_.substr(0, length), length); }

  [[nodiscard]] std::string_view line_so_far() const {
    return std::string_view(plain_).substr(line_start_);
  }

  [[nodiscard]] bool starts_item() const {
    return depth_ == 0 && line_so_far().find_last_not_of(" -") == std::string_view::npos;
  }

  /// Copies an anchor, an alias, a tag or the mark of a document.
  void copy_word() {
    while (!at_gap(rest_) && !starts_with_any(rest_, ",[]{}")) {
      copy(1);
    }
  }

  /// Copies a block scalar: the lines that are indented further than its key.
  void copy_block() {
    const std::size_t indent =
        std::min(line_so_far().find_first_not_of(" -"), line_so_far().size());
    copy(first_line_of(rest_).size());
    while (!rest_.empty()) {
      const std::string_view line = first_line_of(rest_.substr(1));
      if (line.find_first_not_of(' ') <= indent) {
        return;
      }
      copy(1 + line.size());
    }
  }

  [[nodiscard]] bool ends_unquoted(std::string_view text) const {
    return text.empty() || text[0] == '\n' || (text[0] == ':' && at_gap(text.substr(1))) ||
           (depth_ > 0 && starts_with_any(text, ",[]{}"));
  }

  void take_unquoted() {
    copy(1);
    while (!ends_unquoted(rest_)) {
      const std::string_view next = after_blanks(rest_);
      const std::size_t blanks = rest_.size() - next.size();
      if (blanks > 0 && starts_with_any(next, "#:") && (next[0] == '#' || ends_unquoted(next))) {
        return;
      }
      copy(std::max<std::size_t>(blanks, 1));
    }
  }

  void take_straight_quote() {
    const std::size_t close = closing_quote(rest_);
    const std::string_view inside = rest_.substr(0, close);
    const bool closed = close != std::string_view::npos;
    if ((!closed || inside.find('\n') != std::string_view::npos) && take_curly_quote()) {
      return;
    }
    if (!closed || swallows_settings(inside)) {
      refuse_open_quote();
    }
    copy(close + 1);
  }

  /// Takes a value between quotes of which at least one is curly. It is false if no quote starts
  /// here.
  bool take_curly_quote() {
    const auto length_of = [&](std::string_view text, bool twin) -> std::size_t {
      if (text.starts_with(twin ? '"' : '\'')) {
        return 1;
      }
      return twin ? typography::leading(text, typography::double_quotes)
                  : typography::leading(text, typography::single_quotes);
    };
    const bool twin = length_of(rest_, true) > 0;
    const std::size_t open = length_of(rest_, twin);
    if (open == 0) {
      return false;
    }
    for (std::size_t at = open; at < rest_.size() && rest_[at] != '\n'; ++at) {
      const std::size_t close = length_of(rest_.substr(at), twin);
      if (close == 0 || (open == 1 && close == 1)) {
        continue;
      }
      if (const std::string_view next = after_blanks(rest_.substr(at + close));
          ends_unquoted(next) || next[0] == '#') {
        const std::string_view inside = trimmed(rest_.substr(open, at - open));
        put("'" + typography::replaced(inside, "'", "''") + "'", at + close);
        return true;
      }
      if (open > 1 && close > 1 && twin) {
        return false;  // only the first words are in quotes
      }
    }
    if (open > 1) {
      refuse_open_quote();
    }
    return false;
  }

  [[noreturn]] void refuse_open_quote() const {
    Place place = origin_;
    if (place.line > 0) {
      place.line = 1 + static_cast<int>(std::ranges::count(plain_, '\n'));
      place.column = 1 + static_cast<int>(line_so_far().size());
    }
    throw InputError(place, fmt::format("the quote that starts {} is not closed on its line; add "
                                        "the closing quote, or remove this one",
                                        quoted(first_line_of(rest_))));
  }

  std::string_view rest_;
  Place origin_;
  std::string plain_;
  /// Where the last line of `plain_` starts.
  std::size_t line_start_ = 0;
  /// The brackets and braces that are open.
  int depth_ = 0;
};

}  // namespace

std::string with_plain_punctuation(std::string_view text, const Place& origin) {
  return PunctuationScanner(text, origin).scan();
}

}  // namespace fddisim::config
