#pragma once

#include <array>

namespace fddisim::test {

struct SaturatedRing {
  int macs;
  int fibre_km;
  int ttrt_ms;
  double efficiency_percent;
  double max_access_delay_ms;
};

/// Computed from the formulas in Jain, "Performance analysis of FDDI token ring networks: effect of
/// parameters and guidelines for setting TTRT", with 1 us for each MAC and 5.085 us/km. They are
/// his typical, big and largest ring, and a worked example.
inline constexpr std::array<SaturatedRing, 19> jain_rings{{
    {20, 4, 4, 98.9416, 76.0807},         {20, 4, 8, 99.4707, 152.0807},
    {20, 4, 12, 99.6471, 228.0807},       {20, 4, 16, 99.7353, 304.0807},
    {20, 4, 20, 99.7882, 380.0807},       {20, 4, 165, 99.9743, 3135.0807},
    {100, 200, 4, 71.8743, 398.2340},     {100, 200, 8, 85.9175, 794.2340},
    {100, 200, 12, 90.6073, 1190.2340},   {100, 200, 16, 92.9539, 1586.2340},
    {100, 200, 20, 94.3623, 1982.2340},   {100, 200, 165, 99.3163, 16337.2340},
    {1000, 200, 4, 49.5500, 4000.0340},   {1000, 200, 8, 74.7686, 7996.0340},
    {1000, 200, 12, 83.1777, 11992.0340}, {1000, 200, 16, 87.3827, 15988.0340},
    {1000, 200, 20, 89.9059, 19984.0340}, {1000, 200, 165, 98.7764, 164839.0340},
    {16, 20, 5, 97.5025, 75.2354},
}};

}  // namespace fddisim::test
