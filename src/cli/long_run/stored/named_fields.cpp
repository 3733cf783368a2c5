#include "cli/long_run/stored/named_fields.hpp"

namespace fddisim::cli::stored {

template <>
Value decode<Value>(const Json& json) {
  switch (json.type()) {
    case Json::value_t::null:
      return {};
    case Json::value_t::boolean:
      return {json.get<bool>()};
    case Json::value_t::number_unsigned:
      return {json.get<std::uint64_t>()};
    case Json::value_t::string:
      return {json.get<std::string>()};
    case Json::value_t::array:
      return {decode<Value::List>(json)};
    case Json::value_t::object:
      return {decode<Value::Map>(json.at("entries"))};
    default:
      return {json.get<double>()};
  }
}

}  // namespace fddisim::cli::stored
