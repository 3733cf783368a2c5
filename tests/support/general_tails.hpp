#pragma once

#include <array>
#include <cstddef>
#include <string_view>

// Rare misses with many kinds of traffic. The figures come from programs that share no code with
// this one: transform inversion in quadruple precision, closed forms, and a separate splitting
// simulator.

namespace fddisim::test {

struct GeneralTail {
  std::string_view name;
  std::string_view origin;
  /// An experiment file.
  std::string_view study;
  /// Of all flows together.
  double miss;
  /// The standard error of `miss`, as a share of it.
  double relative_error;
};

/// The first so many rows have a formula.
inline constexpr std::size_t exact_general_tails = 8;

inline constexpr std::array<GeneralTail, 12> general_tails = {{
    {"exponential frames, gated", "transform inversion", R"(
ring: {stations: 8, switchover: 5 us, service: gated}
traffic:
  - {stations: 1-8, load: 0.4, frame: {exponential: 500 byte}}
deadline: 3000 us
)",
     4.77586e-14, 0.001},
    {"exponential frames, exhaustive", "transform inversion", R"(
ring: {stations: 6, switchover: 5 us, service: exhaustive}
traffic:
  - {stations: 1-6, load: 0.5, frame: {exponential: 500 byte}}
deadline: 3500 us
)",
     2.52124e-12, 0.001},
    {"one busy station", "transform inversion", R"(
ring: {stations: 8, switchover: 4 us, service: exhaustive}
traffic:
  - {stations: 1, load: 0.35, frame: 4096 byte}
  - {stations: 2-8, load: 0.1, frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}}
deadline: 16000 us
)",
     3.98285e-11, 0.001},
    {"rare long frames", "transform inversion", R"(
ring: {stations: 10, switchover: 4 us, service: gated}
traffic:
  - {stations: 1-10, load: 0.3, frame: {histogram: {128 byte: 0.995, 4478 byte: 0.005}}}
deadline: 3000 us
)",
     3.23255e-12, 0.001},
    {"mixed sizes and token loss", "transform inversion", R"(
ring: {stations: 6, switchover: 5 us, service: gated}
traffic:
  - {stations: 1-6, load: 0.35, frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}}
deadline: 5000 us
faults: {token_loss: 3.0e-8, recovery: {uniform: [2.5 ms, 2.7 ms]}, return: next}
)",
     1.64636e-12, 0.001},
    {"exponential frames and token loss", "transform inversion", R"(
ring: {stations: 6, switchover: 5 us, service: gated}
traffic:
  - {stations: 1-6, load: 0.3, frame: {exponential: 500 byte}}
deadline: 4500 us
faults: {token_loss: 1.0e-9, recovery: {uniform: [2.5 ms, 2.7 ms]}, return: next}
)",
     2.01882e-12, 0.001},
    {"bursts at one station", "GI/M/1 with vacations", R"(
ring: {stations: 1, switchover: {exponential: 20 us}, service: exhaustive}
traffic:
  - stations: 1
    load: 0.15
    frame: {exponential: 500 byte}
    on_time: {exponential: 1000 us}
    off_time: {exponential: 3000 us}
deadline: 2500 us
)",
     4.95512e-13, 0.0},
    {"random phases at one station", "nD/D/1, with the token's phase taken as uniform", R"(
ring: {stations: 1, switchover: 8 us}
traffic:
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
  - {period: 4000 us, frame: 1000 byte}
deadline: 1000 us
)",
     7.02305e-11, 0.02},
    {"exponential frames, 1-limited", "an independent ensemble cut by the clock", R"(
ring: {stations: 8, switchover: 5 us, service: 1-limited}
traffic:
  - {stations: 1-8, load: 0.4, frame: {exponential: 500 byte}}
deadline: 3800 us
)",
     2.6178e-13, 0.015},
    {"bursts, 1-limited", "an independent ensemble cut by the clock", R"(
ring: {stations: 6, switchover: 4 us, service: 1-limited}
traffic:
  - stations: 1-6
    load: 0.15
    frame: 1000 byte
    on_time: {exponential: 1000 us}
    off_time: {exponential: 3000 us}
deadline: 2100 us
)",
     1.0014e-11, 0.084},
    {"office ring", "an independent ensemble cut by the clock", R"(
ring: {stations: 10, protocol: timed-token, fibre: 4 km, ttrt: 8 ms}
traffic:
  - {stations: 1-10, load: 0.4, frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}}
deadline: 2200 us
)",
     1.1595e-12, 0.016},
    {"file server", "an independent ensemble cut by the clock", R"(
ring: {stations: 8, protocol: timed-token, fibre: 4 km, ttrt: 8 ms}
traffic:
  - {stations: 1, load: 0.2, frame: 4096 byte}
  - {stations: 2-8, load: 0.1, frame: {histogram: {64 byte: 7, 576 byte: 4, 1500 byte: 1}}}
deadline: 7000 us
)",
     4.3596e-10, 0.012},
}};

}  // namespace fddisim::test
