#pragma once

#include "analysis/reliability/formulas/chain.hpp"

// The plain rings. Here and in the other closed forms, each component may have its own chance.

namespace fddisim::reliability {

Chance span_chance(network::Span span, Chances chances);

Chance closed_form(const network::DualRing& ring, Chances chances);
Chance closed_form(const network::SimpleRing& ring, Chances chances);
Chance closed_form(const network::WrappingRing& ring, Chances chances);
Chance closed_form(const network::BypassRing& ring, Chances chances);

/// The failure rate of each link of a network, and of each node.
struct FailureRates {
  Rate link;
  Rate node;
};

Chain chain_of(const network::SimpleRing& ring, FailureRates rates);
/// The Markov chain whose state is the number of nodes bypassed.
Chain chain_of(const network::BypassRing& ring, FailureRates rates);

/// The coverage at which a bypass ring has this unavailability. Empty if none from 0 to 1 does.
std::optional<double> break_even_coverage(network::BypassRing ring, FailureRates rates, Rate repair,
                                          double unavailability);

/// The chance p of each of n parts above which (1 - (1 - p)^2)^n, for doubled parts, beats the
/// chance that at most one part is down. Empty for n < 4, where it never does. A part is a span
/// when dual homing's bound meets the dual ring, and a node when DRRN meets the wrapping ring.
std::optional<double> doubling_crossover(std::size_t parts);

}  // namespace fddisim::reliability
