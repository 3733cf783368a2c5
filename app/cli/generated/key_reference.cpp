#include <fmt/format.h>
#include <fmt/ranges.h>
#include "app/cli/generated/usage.hpp"
#include "config/keys.hpp"

namespace fddisim::app {

namespace {

std::string key_row(const config::Key& key) {
  const bool section = !config::keys_in(key.path).empty();
  const std::string values = config::values_of(key);
  return fmt::format("| `{}` | {} | {}{} Example: `{}` | {} |\n", key.path,
                     key.fallback.empty() || section ? "" : fmt::format("`{}`", key.fallback),
                     key.help, values.empty() ? "" : " Takes " + values + ".", key.example,
                     fmt::join(words_in(key.only), ", "));
}

}  // namespace

std::string key_reference() {
  constexpr std::string_view heading =
      "| Key | Default | Meaning | Only for |\n|---|---|---|---|\n";
  std::string page = fmt::format(R"(# Keys

This page lists every key of an [experiment file](experiment-files.md). `fddisim generate keys` prints it
from the program's own table of keys. A key such as `ring.stations` is `stations` in the section `ring`.

The last column names the protocols or topologies that a key is for. `ring` there means a study that has
a ring, and `network` a [reliability study](reliability.md). Elsewhere the key is an error.

## The top level

{})",
                                 heading);
  std::string sections;
  for (const config::Key* top : config::keys_in("")) {
    page += key_row(*top);
    if (!config::keys_in(top->path).empty()) {
      sections += fmt::format("\n## `{}`\n\n{}", top->path, heading);
    }
    for (const config::Key& key : config::key_table()) {
      sections += key.path.starts_with(std::string(top->path) + ".") ? key_row(key) : "";
    }
  }
  return page + sections;
}

}  // namespace fddisim::app
