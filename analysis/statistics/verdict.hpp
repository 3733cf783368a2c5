#pragma once

// Whether a share of frames meets a requirement.

#include <array>
#include <string_view>

#include "analysis/statistics/estimate.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// From the best to the worst, so that the verdict on several shares is the largest of theirs.
enum class Verdict { meets, undecided, fails };

inline constexpr std::array<std::string_view, 3> verdict_names = {"meets", "undecided", "fails"};

constexpr std::string_view name_of(Verdict verdict) {
  return verdict_names.at(static_cast<std::size_t>(verdict));
}

/// A share meets the requirement if all of its interval does, and fails if none of it does.
Verdict verdict_of(const Estimate& share, Probability requirement);

/// How many times as wide an interval must be if a run is to stop on its verdict at its n-th look,
/// counted from 1.
///
/// The last look uses the plain interval, and is wrong with a chance of up to (1 - confidence) / 2.
/// Look n gets 1 / (n (n + 1)) of a further, smaller chance, so all looks together stay within
/// 1 - confidence (Lan and DeMets, "Discrete sequential boundaries for clinical trials").
double widening_at_look(Probability confidence, int look);

/// A share with an interval that is `factor` times as wide on a logarithmic scale. An upper limit
/// that rests on few hits grows with the square of the factor at the most, as a score interval
/// does.
Estimate widened(const Estimate& share, double factor);

/// The distance from a share's value to the limit that faces the requirement, at which its widened
/// interval just clears the requirement.
double half_width_for_verdict(double value, double requirement, double factor);

}  // namespace fddisim
