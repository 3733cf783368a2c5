#pragma once

#include <string>
#include <string_view>

#include <vector>
#include "analysis/statistics/estimate.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// A duration in the unit that suits it, such as "1.024 ms".
std::string duration_text(Seconds time, int digits = 4);

/// A value in a base unit, such as "s", "bit/s" or none, with the prefix that suits it.
std::string quantity_text(double value, std::string_view unit, int digits = 4);

/// A count to three digits, written out up to a million, such as 0.012, 8070 or 5.1e+07.
std::string count_text(double count);

/// A long time in the unit that suits it, from seconds to years, such as "3.2 days".
std::string long_time_text(Seconds time);

/// A name such as "token_loss", with spaces for its underscores.
std::string words_of(std::string_view name);

/// The words of a text that has spaces between them.
std::vector<std::string> words_in(std::string_view text);

/// A share to two or three digits, such as "9.8 %".
std::string percent_text(double share);

/// A share with as many digits as its interval supports, or "< bound" if nothing was seen.
std::string share_text(const Estimate& share);
std::string share_interval(const Estimate& share);
/// An estimate in seconds, and its interval, as durations.
std::string time_text(const Estimate& time);
std::string time_interval(const Estimate& time);
/// A number to three digits, such as 5.79 or 3.4e+06; "-" if unknown.
std::string figure_text(double figure);

}  // namespace fddisim
