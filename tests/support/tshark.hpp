#pragma once

#include <doctest/doctest.h>

#include <cstdio>
#include <string>

namespace fddisim::test {

/// A line for each packet that passes the filter.
inline std::string tshark(const std::string& file, const std::string& filter,
                          const std::string& field) {
  const std::string command =
      "tshark -r '" + file + "' -Y '" + filter + "' -T fields -e " + field + " 2> /dev/null";
  FILE* pipe = popen(command.c_str(), "r");  // NOLINT(cert-env33-c): the test makes the command
  std::string text;
  for (int letter = std::fgetc(pipe); letter != EOF; letter = std::fgetc(pipe)) {
    text += static_cast<char>(letter);
  }
  CHECK(pclose(pipe) == 0);
  return text;
}

}  // namespace fddisim::test
