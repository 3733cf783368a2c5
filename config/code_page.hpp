#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fddisim::config {

/// A text in UTF-8, some lines of which were saved in a Windows code page.
struct RecodedText {
  std::string text;
  /// The numbers of those lines, from 1 and in order.
  std::vector<int> recoded_lines;
};

/// Reads each line that is not UTF-8 as Windows-1252. The five bytes that have no character in that
/// code page stay as they are.
RecodedText recode_windows_lines(std::string_view bytes);

}  // namespace fddisim::config
