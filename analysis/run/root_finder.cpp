#include "analysis/run/root_finder.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

/// The precision of a trial that is not yet near the boundary.
constexpr double scouting_precision = 0.5;
/// A trial that shows the way ends once it is surely this far below or above the requirement.
constexpr VerdictRule scouting{30, 1000, scouting_precision};
constexpr VerdictRule verdict_only{1, 1, scouting_precision};
/// The answer is to be this many times as precise as a share.
constexpr double finer_than_shares = 5;
/// The excess at which a first trial on the safe side is aimed, to give the slope there.
constexpr double safe_excess = -1.5;
/// Trials are chosen for being near the boundary, and chords are not tangents. Intervals are
/// widened, and slopes are given room, by these factors.
constexpr double interval_allowance = 1.2;
constexpr double slope_allowance = 1.1;
/// The values that a scan of the range tries, and the further ones around its best if none meets.
constexpr int scan_values = 5;
constexpr std::size_t most_scan_trials = 11;
constexpr std::size_t most_search_trials = 40;

/// Whether a chord between two excesses has a slope that noise cannot turn round.
bool clearly_apart(const Estimate& one, const Estimate& other) {
  return std::abs(one.value - other.value) > std::hypot(one.half_width(), other.half_width()) * 1.5;
}

/// 0, -1, 1, -2, 2, and so on.
int zigzag(int step) { return step % 2 == 0 ? step / 2 : -((step + 1) / 2); }

}  // namespace

bool RootFinder::Tried::measured() const {
  constexpr double widest = 3;
  return std::isfinite(excess.value) && excess.high - excess.low < widest;
}

// The offset keeps 0 on the axis. Misses fall exponentially with a whole number such as a buffer,
// so that is not on a logarithmic scale.
double RootFinder::place_of(double value) const {
  const double offset = search_->least > 0 ? 0 : search_->most * (search_->chance ? 1e-15 : 1e-2);
  return (search_->largest ? 1 : -1) * (search_->whole ? value : std::log(value + offset));
}

double RootFinder::value_at(double place) const {
  const double offset = search_->least > 0 ? 0 : search_->most * (search_->chance ? 1e-15 : 1e-2);
  place *= search_->largest ? 1 : -1;
  return std::clamp(search_->whole ? place : std::exp(place) - offset, search_->least,
                    search_->most);
}

double RootFinder::between(double from, double to, double share) const {
  if (search_->whole) {
    return std::round(std::min(from, to) > 0 ? from * std::pow(to / from, share)
                                             : std::lerp(from, to, share));
  }
  return share == 0 || share == 1 ? std::lerp(from, to, share)
                                  : value_at(std::lerp(place_of(from), place_of(to), share));
}

const RootFinder::Tried* RootFinder::tried_at(double value) const {
  const auto own = std::ranges::find(tried_, value, &Tried::value);
  return own != tried_.end() ? &*own : nullptr;
}

RootFinder::Bracket RootFinder::bracket() const {
  Bracket found{nullptr, nullptr};
  for (const Tried& own : tried_) {
    if (own.verdict == Verdict::meets) {
      found = {&own, nullptr};
    } else if (own.verdict == Verdict::fails && found.fails == nullptr) {
      found.fails = &own;
    }
  }
  return found;
}

void RootFinder::add(const Request& request, const Observation& observation) {
  std::erase_if(tried_, [&](const Tried& own) { return own.value == request.value; });
  tried_.push_back({observation, request.value, place_of(request.value), request.rule.precision});
  std::ranges::sort(tried_, {}, &Tried::place);
  const auto [meets, fails] = bracket();
  const std::vector<const Tried*> near = nearest_first();
  history_.emplace_back(
      meets != nullptr && fails != nullptr ? fails->place - meets->place : HUGE_VAL,
      near.empty() ? HUGE_VAL : std::abs(near.front()->excess.value));
}

std::vector<const RootFinder::Tried*> RootFinder::nearest_first() const {
  const auto [meets, fails] = bracket();
  std::vector<const Tried*> found;
  for (const Tried& own : tried_) {
    if (own.measured() && (meets == nullptr || &own >= meets) &&
        (fails == nullptr || &own <= fails)) {
      found.push_back(&own);
    }
  }
  // An excess away from 0 adds only the slope's error, so it counts for less than noise does.
  std::ranges::sort(found, {}, [](const Tried* own) {
    return std::abs(own->excess.value) / 3 + own->excess.half_width();
  });
  return found;
}

std::pair<double, double> RootFinder::slopes_at(const Tried& base) const {
  const auto slope_towards = [&](const auto& from, const auto& end) {
    const auto other = std::find_if(from, end, [&](const Tried& own) {
      return own.measured() && clearly_apart(own.excess, base.excess);
    });
    return other != end ? (other->excess.value - base.excess.value) / (other->place - base.place)
                        : 0;
  };
  const auto at = tried_.begin() + (&base - tried_.data());
  return {slope_towards(at + 1, tried_.end()),
          slope_towards(std::make_reverse_iterator(at), tried_.rend())};
}

std::optional<RootFinder::Crossing> RootFinder::crossing() const {
  const std::vector<const Tried*> near = nearest_first();
  if (near.empty() || std::abs(near.front()->excess.value) > -safe_excess) {
    return {};
  }
  const Tried& base = *near.front();
  const auto [ahead, behind] = slopes_at(base);
  if (!(ahead > 0 && behind > 0)) {
    return {};
  }
  const double least = std::min(ahead, behind) / slope_allowance;
  const double most = std::max(ahead, behind) * slope_allowance;
  const double excess = base.excess.value;
  const double high = excess + interval_allowance * (base.excess.high - excess);
  const double low = excess + interval_allowance * (base.excess.low - excess);
  const double slope = std::sqrt(ahead * behind);
  return Crossing{&base,
                  {base.place - excess / slope, base.place - high / (high > 0 ? least : most),
                   base.place - low / (low < 0 ? least : most), 0},
                  least};
}

bool RootFinder::in_clear_steps() const {
  if (!search_->whole) {
    return false;
  }
  const std::optional<Crossing> line = crossing();
  if (!line) {
    return true;
  }
  const auto [ahead, behind] = slopes_at(*line->nearest);
  return std::max(ahead, behind) > 3 * precision_;
}

Estimate RootFinder::interval() const {
  const auto [meets, fails] = bracket();
  const double step = search_->whole ? 1 : 0;
  double low = meets != nullptr ? meets->place : place_of(near_end());
  double high = fails != nullptr ? std::max(fails->place - step, low) : place_of(far_end());
  double best = low;
  for (const Tried& own : tried_) {
    best = own.place >= low && own.place <= high && own.excess.value <= 0 ? own.place : best;
  }
  // A few whole numbers are each tried, and need no interpolation.
  const std::optional<Crossing> line =
      in_clear_steps() && high - low < 4 ? std::nullopt : crossing();
  if (line) {
    const auto inside = [&, least = low, most = high](double place) {
      return std::clamp(search_->whole ? std::floor(place) : place, least, most);
    };
    best = inside(line->place.value);
    low = inside(line->place.low);
    high = inside(line->place.high);
  } else if (!search_->whole) {
    best = std::clamp(place_with(0).value_or(best), low, high);
  }
  // The way over the logarithm would blur the last digit of a value that was tried.
  const auto value_of_place = [&](double place) {
    const auto own = std::ranges::find(tried_, place, &Tried::place);
    return own != tried_.end() ? own->value : value_at(place);
  };
  const double one = value_of_place(low);
  const double other = value_of_place(high);
  return {value_of_place(best), std::min(one, other), std::max(one, other), 0};
}

bool RootFinder::narrow_enough() const {
  const Estimate found = interval();
  return bracket().meets != nullptr &&
         (found.high - found.low) / 2 <= precision_ / finer_than_shares * found.high &&
         (!search_->whole || tried_at(found.value) != nullptr);
}

bool RootFinder::precise() const {
  if (bracket().meets == nullptr || narrow_enough()) {
    return bracket().meets != nullptr;
  }
  const Estimate found = interval();
  const std::optional<Crossing> line = crossing();
  if (!line || (in_clear_steps() && found.high - found.low < 4)) {
    return false;
  }
  const Estimate& excess = line->nearest->excess;
  return std::min(line->nearest->precision, excess.half_width()) <= precision_ &&
         std::abs(excess.value) <= 1.5 * precision_;
}

std::optional<RootFinder::Request> RootFinder::request(double value, VerdictRule rule) const {
  if (const Tried* before = tried_at(value)) {
    if (before->verdict != Verdict::undecided || before->precision <= precision_) {
      return {};
    }
    rule = {1, 1, std::min(rule.precision, before->precision / 2.5)};
  }
  rule.precision = std::max(rule.precision, precision_);
  return Request{value, rule};
}

// From the far end back to the first value that meets, and then the near end.
std::optional<RootFinder::Request> RootFinder::next_in_scan() const {
  const bool any_meets = bracket().meets != nullptr;
  for (int step = 1; step < scan_values; ++step) {
    const double value = between(far_end(), near_end(), step / (scan_values - 1.0));
    const bool needed =
        !any_meets || step == scan_values - 1 || tried_.back().verdict == Verdict::meets;
    if (needed && tried_at(value) == nullptr) {
      return request(value, any_meets ? verdict_only : scouting);
    }
  }
  if (any_meets || history_.size() >= most_scan_trials) {
    return {};
  }
  // A valley may lie between two of those values, so look on both sides of the best.
  const auto best =
      std::ranges::min_element(tried_, {}, [](const Tried& own) { return own.excess.value; });
  const Tried& before = best == tried_.begin() ? *best : *(best - 1);
  const Tried& after = best + 1 == tried_.end() ? *best : *(best + 1);
  const Tried& side = best->place - before.place > after.place - best->place ? before : after;
  const std::optional<Request> finer = request(best->value, verdict_only);
  return finer ? finer : request(between(best->value, side.value, 0.5), scouting);
}

std::optional<double> RootFinder::place_with(double excess) const {
  const std::vector<const Tried*> near = nearest_first();
  if (near.empty()) {
    return {};
  }
  const Tried& base = *near.front();
  const Tried* other = nullptr;
  for (const Tried& own : tried_) {
    const bool rises = (own.excess.value - base.excess.value) * (own.place - base.place) > 0;
    if (own.measured() && rises && clearly_apart(own.excess, base.excess) &&
        (other == nullptr ||
         std::abs(own.excess.value - excess) < std::abs(other->excess.value - excess))) {
      other = &own;
    }
  }
  if (other == nullptr) {
    // Misses are mostly in proportion to the chance of a fault.
    return search_->chance ? std::optional(base.place + excess - base.excess.value) : std::nullopt;
  }
  return base.place + (excess - base.excess.value) * (other->place - base.place) /
                          (other->excess.value - base.excess.value);
}

double RootFinder::precision_for_next() const {
  const std::vector<const Tried*> near = nearest_first();
  const std::optional<double> here = place_with(0);
  constexpr double within_reach = 4;
  if (!here || in_clear_steps() || std::abs(near.front()->excess.value) > within_reach) {
    return scouting_precision;
  }
  if (search_->whole) {
    return precision_;
  }
  // The share's precision that gives the value its own, with room for the allowances.
  const std::optional<Crossing> line = crossing();
  const double slope = line ? line->least_slope : 0.8 / std::abs(*place_with(1) - *here);
  const double needed = slope * precision_ / finer_than_shares / (1.3 * interval_allowance);
  const Estimate& best = near.front()->excess;
  const bool noise_limits = line && std::abs(best.value) < 2 * best.half_width();
  return std::min({needed, scouting_precision, noise_limits ? 0.7 * best.half_width() : HUGE_VAL});
}

std::optional<RootFinder::Request> RootFinder::next_beside_boundary() const {
  constexpr double sharp_bend = 2.5;
  const double close = 3 * precision_;
  const std::vector<const Tried*> near = nearest_first();
  if (near.empty() || in_clear_steps() || std::abs(near.front()->excess.value) > close ||
      near.front()->excess.half_width() > close) {
    return {};
  }
  const Tried& base = *near.front();
  const auto [ahead, behind] = slopes_at(base);
  const double steeper = std::max(ahead, behind);
  if (!(steeper > 0) || steeper < sharp_bend * std::min(ahead, behind)) {
    return {};
  }
  // On the flatter side, as far away as the steeper chord takes to change the excess by 1.
  const double step = (ahead < behind ? 1 : -1) / steeper;
  const double value = value_at(base.place + (search_->whole ? std::round(step) : step));
  const bool done = std::ranges::any_of(tried_, [&](const Tried& own) {
    return std::abs(own.place - place_of(value)) < std::abs(step) / 2 && own.precision <= close / 2;
  });
  return done ? std::nullopt : request(value, {scouting.below, scouting.above, close / 2});
}

std::optional<RootFinder::Request> RootFinder::next_towards_boundary() const {
  const auto [meets, fails] = bracket();
  const double from = meets != nullptr ? meets->value : near_end();
  const double to = fails != nullptr ? fails->value : far_end();
  const bool has_safe_slope = std::ranges::any_of(
      tried_, [](const Tried& own) { return own.measured() && own.verdict == Verdict::meets; });
  // Two trials below the requirement that do not surely meet it show a curve that levels off.
  const bool levels_off = std::ranges::count_if(tried_, [](const Tried& own) {
                            return own.measured() && own.excess.value < 0;
                          }) > 1;
  const bool aims_at_boundary = has_safe_slope || levels_off || search_->whole;
  VerdictRule rule = in_clear_steps() && std::abs(to - from) <= 4 ? verdict_only : scouting;
  // Secants that have halved neither the bracket nor the excess in two trials are given up.
  const std::size_t count = history_.size();
  const bool stalled = count > 3 && history_[count - 1].second > 1 &&
                       history_[count - 1].first >= history_[count - 3].first / 2 &&
                       history_[count - 1].second >= history_[count - 3].second / 2;
  const std::optional<double> place = place_with(aims_at_boundary ? 0 : safe_excess);
  double value = between(to, from, meets != nullptr || place ? 0.5 : 0.15);
  if (meets == nullptr && (stalled || (count > 2 && place && *place <= place_of(from)))) {
    value = count > 3 ? from : between(to, from, 0.6);
  } else if (place && !stalled && *place > place_of(from) && *place < place_of(to)) {
    value = value_at(*place);
    rule.precision = aims_at_boundary ? precision_for_next() : rule.precision;
  }
  if (!search_->whole) {
    return request(value, rule);
  }
  // The whole number nearest to that about which a trial can still tell something.
  const auto [least, most] = std::minmax(from, to);
  constexpr int farthest = 4;
  for (int step = 0; step <= 2 * farthest; ++step) {
    const double own = std::round(value) + zigzag(step);
    if (const std::optional<Request> next =
            own >= least && own <= most ? request(own, rule) : std::nullopt) {
      return next;
    }
  }
  return {};
}

std::optional<RootFinder::Request> RootFinder::next() const {
  if (tried_.empty()) {
    return request(far_end(), {1, scouting.above, scouting_precision});
  }
  if (history_.size() >= most_search_trials) {
    return {};
  }
  if (!search_->monotonic) {
    if (const std::optional<Request> scan = next_in_scan(); scan || bracket().meets == nullptr) {
      return scan;
    }
  }
  if (tried_.back().verdict == Verdict::meets) {
    return request(near_end(), verdict_only);
  }
  if (tried_.back().verdict == Verdict::undecided && tried_.back().precision > precision_) {
    return request(far_end(), verdict_only);
  }
  if (narrow_enough()) {
    return {};
  }
  if (const std::optional<Request> beside = next_beside_boundary()) {
    return beside;
  }
  return precise() ? std::nullopt : next_towards_boundary();
}

bool RootFinder::monotonic() const {
  bool rises = false;
  bool falls = false;
  for (auto one = tried_.begin(); one != tried_.end(); ++one) {
    for (auto later = one + 1; later != tried_.end(); ++later) {
      // A factor of two keeps noise from passing for a turn.
      const auto above = [](const Tried& high, const Tried& low) {
        return high.buildable && low.buildable &&
               (high.excess.low > low.excess.high + std::log(2) ||
                (high.verdict == Verdict::fails && low.verdict == Verdict::meets));
      };
      rises = rises || above(*later, *one);
      falls = falls || above(*one, *later);
    }
  }
  return !(rises && falls);
}

bool RootFinder::conclude(Found& found) const {
  using enum Found::Range;
  found.monotonic = monotonic();
  found.value = interval();
  if (tried_.back().verdict == Verdict::meets) {
    const bool any_other = std::ranges::any_of(
        tried_, [](const Tried& own) { return own.verdict != Verdict::meets && own.buildable; });
    found.range = any_other ? end_meets : all_meet;
    return !next();
  }
  if (bracket().meets != nullptr) {
    found.range = boundary;
    return precise() || (history_.size() < most_search_trials && !next());
  }
  const bool all_fail =
      tried_at(near_end()) != nullptr &&
      std::ranges::all_of(tried_, [](const Tried& own) { return own.verdict == Verdict::fails; });
  found.range = all_fail ? none_meets : unknown;
  found.value = found.range == none_meets ? Estimate{NAN, NAN, NAN, 0}
                                          : Estimate{NAN, found.value.low, found.value.high, 0};
  return found.range == none_meets;
}

double RootFinder::best_tried(const Found& found) const {
  return std::ranges::min(tried_, {},
                          [&](const Tried& own) {
                            const double distance =
                                std::isnan(found.value.value)
                                    ? own.excess.value
                                    : std::abs(own.place - place_of(found.value.value));
                            // Where the misses jump at the boundary, the side that meets says more.
                            const bool far_above =
                                own.excess.low > -safe_excess && !std::isnan(found.value.value);
                            return std::tuple(!own.buildable, far_above, distance);
                          })
      .value;
}

}  // namespace fddisim
