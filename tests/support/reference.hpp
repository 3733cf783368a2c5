#pragma once

#include <array>

// Reference values for the ring of van Moorsel, Haverkort and Niemegeers. They come from a separate
// program that matches the exact mean wait to 0.01 %, and agrees with ns-3 and SystemC models of
// the middle cell. They are not the figures printed in the paper; see docs/injection-simulation.md.

namespace fddisim::test {

struct PublishedCell {
  int frame_bits;
  double load;
  /// What Injection Simulation converges to with 1000 affected passes.
  double injection_miss;
  double injection_error;
  double best_allocation;
  double speedup;
  /// From long direct runs.
  double true_miss;
  double true_error;
};

inline constexpr std::array<PublishedCell, 8> published_cells = {{
    {1280, 0.25, 1.5466e-04, 2.5e-07, 0.534, 6.69, 1.5616e-04, 4.0e-07},
    {1280, 0.5, 1.5498e-02, 9.8e-06, 0.097, 1.16, 1.5501e-02, 7.0e-06},
    {2560, 0.25, 3.1060e-05, 1.1e-07, 0.976, 18.26, 3.3560e-05, 2.5e-07},
    {2560, 0.5, 4.8746e-04, 8.6e-07, 0.469, 5.79, 4.9625e-04, 1.8e-06},
    {2560, 0.75, 8.6486e-02, 9.3e-05, 0.082, 1.08, 8.6506e-02, 6.2e-05},
    {3840, 0.25, 1.4494e-05, 8.5e-08, 0.983, 18.07, 1.7265e-05, 2.1e-07},
    {3840, 0.5, 2.8004e-04, 5.2e-07, 0.785, 14.11, 2.9014e-04, 1.5e-06},
    {3840, 0.75, 1.6855e-02, 3.5e-05, 0.131, 1.30, 1.6880e-02, 2.4e-05},
}};

inline constexpr PublishedCell nearly_saturated_cell = {1280,  0.75, 9.7336e-01, 3.4e-05,
                                                        0.001, 1.01, 9.7943e-01, 2.0e-04};

/// The middle cell without faults, by the exact formula.
inline constexpr double middle_cell_wait = 118.912e-6;

/// Variations of that ring.
struct KnownMiss {
  int stations;
  int frame_bits;
  double load;
  int deadline_us;
  double token_loss;
  double miss;
  /// 0 where the value is exact.
  double relative_error;
};

inline constexpr std::array<KnownMiss, 11> known_misses = {{
    {20, 2560, 0.5, 1024, 1e-3, 9.851e-3, 0.001},
    {20, 2560, 0.5, 1024, 3e-4, 2.719e-3, 0.002},
    {20, 2560, 0.5, 1024, 1e-4, 9.231e-4, 0.003},
    {20, 2560, 0.5, 1024, 1e-5, 1.566e-4, 0.007},
    {20, 2560, 0.5, 1024, 0, 7.24e-5, 0.003},
    {20, 2560, 0.25, 1024, 0, 1.77e-10, 0.006},
    {20, 3840, 0.25, 1536, 0, 2.14e-13, 0.011},
    {20, 3840, 0.25, 2304, 1e-6, 9.56e-11, 0.043},
    {1, 2560, 0.5, 250, 0, 1.78381346e-4, 0},
    {1, 2560, 0.5, 500, 0, 4.12256018e-8, 0},
    {1, 2560, 0.5, 1000, 0, 2.20192381e-15, 0},
}};

}  // namespace fddisim::test
