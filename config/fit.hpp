#pragma once

#include <optional>
#include <string>

namespace fddisim::config {

/// The experiment file that `fit` prints, from the first protocol that reads the capture's link
/// type. Throws InputError.
std::string fit_capture(const std::string& path, std::optional<double> bits_per_second = {});

}  // namespace fddisim::config
