#pragma once

#include <stdexcept>

namespace fddisim::app {

/// A request that cannot be carried out as it stands.
class UsageError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace fddisim::app
