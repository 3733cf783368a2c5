#include "sim/vector/bulk_random.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/vector/bulk_random.cpp"
#include <hwy/foreach_target.h>  // before highway.h
#include <hwy/highway.h>

#include "sim/vector/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fddisim::HWY_NAMESPACE {
namespace {

using Words = hn::ScalableTag<std::uint64_t>;
using Ints = hn::ScalableTag<std::int32_t>;
using Floats = hn::ScalableTag<float>;

/// Random bits. Each generator supplies two neighbours in every row of 16 integers.
void fill_bits(BulkRandom::State& state, std::span<std::int32_t> out) {
  constexpr std::size_t width = hn::MaxLanes(Words{});
  for (std::size_t first = 0; first < BulkRandom::generators; first += width) {
    auto a = hn::Load(Words{}, &state[0][first]);
    auto b = hn::Load(Words{}, &state[1][first]);
    auto c = hn::Load(Words{}, &state[2][first]);
    auto d = hn::Load(Words{}, &state[3][first]);
    HWY_UNROLL(4)
    for (std::size_t at = 2 * first; at < out.size(); at += 2 * BulkRandom::generators) {
      const auto bits = hn::Add(a, d);
      hwy::CopyBytes<sizeof(bits)>(&bits, &out[at]);
      const auto d_xor_b = hn::Xor(d, b);
      const auto shifted = hn::ShiftLeft<17>(b);
      b = hn::Xor3(a, b, c);
      c = hn::Xor3(a, c, shifted);
      a = hn::Xor(a, d_xor_b);
      d = hn::RotateRight<64 - 45>(d_xor_b);
    }
    hn::Store(a, Words{}, &state[0][first]);
    hn::Store(b, Words{}, &state[1][first]);
    hn::Store(c, Words{}, &state[2][first]);
    hn::Store(d, Words{}, &state[3][first]);
  }
}

/// Random bits as floats, uniform on the odd numbers below 2^31.
HWY_INLINE hn::Vec<Floats> load_uniform(const std::int32_t* bits) {
  const auto odd =
      hn::OrAnd(hn::Set(Ints{}, 1), hn::LoadU(Ints{}, bits), hn::Set(Ints{}, 0x7fffffff));
  return hn::ConvertTo(Floats{}, odd);
}

/// log2(1 + x) / x for 1 + x from sqrt(1/2) to sqrt(2), highest power first: a least-squares fit
/// at Chebyshev nodes. The natural logarithm that follows from it is within 2.4e-7.
constexpr std::array<double, 7> log2_series = {
    0.1651753511673671,  -0.2709267092020459, 0.29826039751658073, -0.3592039474010761,
    0.48040237632715416, -0.7213683925957691, 1.4427010104140663};

/// Draws -mean * log(uniform), and tells whether any draw is above `bound`.
bool fill_by_inversion(BulkRandom::State& state, std::span<std::int32_t> out, double mean,
                       std::int32_t bound) {
  constexpr std::size_t width = hn::MaxLanes(Ints{});
  constexpr std::size_t chains = 4;  // independent series in flight, to hide their latency
  constexpr std::int32_t sqrt_half = 0x3f3504f3;  // as the bits of a float
  const double scale = -mean * std::numbers::ln2;
  std::array<hn::Vec<Floats>, log2_series.size()> series{};
  for (std::size_t term = 0; term < series.size(); ++term) {
    series[term] = hn::Set(Floats{}, static_cast<float>(scale * log2_series[term]));
  }
  const auto per_octave = hn::Set(Floats{}, static_cast<float>(scale));

  fill_bits(state, out);
  auto largest = hn::Zero(Ints{});
  for (std::size_t at = 0; at < out.size(); at += chains * width) {
    std::array<hn::Vec<Ints>, chains> octave{};
    std::array<hn::Vec<Floats>, chains> x{};
    std::array<hn::Vec<Floats>, chains> sum{};
    for (std::size_t chain = 0; chain < chains; ++chain) {
      // Split uniform / 2^31 into 2^octave * (1 + x).
      const auto bits = hn::Sub(hn::BitCast(Ints{}, load_uniform(&out[at + chain * width])),
                                hn::Set(Ints{}, sqrt_half + (31 << 23)));
      const auto mantissa =
          hn::Add(hn::And(bits, hn::Set(Ints{}, 0x7fffff)), hn::Set(Ints{}, sqrt_half));
      octave[chain] = hn::ShiftRight<23>(bits);
      x[chain] = hn::Sub(hn::BitCast(Floats{}, mantissa), hn::Set(Floats{}, 1.0F));
      sum[chain] = series[0];
    }
    for (std::size_t term = 1; term < series.size(); ++term) {
      for (std::size_t chain = 0; chain < chains; ++chain) {
        sum[chain] = hn::MulAdd(sum[chain], x[chain], series[term]);
      }
    }
    for (std::size_t chain = 0; chain < chains; ++chain) {
      const auto whole = hn::Mul(hn::ConvertTo(Floats{}, octave[chain]), per_octave);
      const auto draw = nearest_in_range(hn::MulAdd(sum[chain], x[chain], whole));
      largest = hn::Max(largest, draw);
      hn::StoreU(draw, Ints{}, &out[at + chain * width]);
    }
  }
  return !hn::AllFalse(Ints{}, hn::Gt(largest, hn::Set(Ints{}, bound)));
}

void fill_evenly(BulkRandom::State& state, std::span<std::int32_t> out, std::int32_t low,
                 std::int32_t high) {
  const auto scale = hn::Set(Floats{}, static_cast<float>(high - low) * 0x1p-31F);
  fill_bits(state, out);
  for (std::size_t at = 0; at < out.size(); at += hn::MaxLanes(Ints{})) {
    const auto offset = nearest_in_range(hn::Mul(load_uniform(&out[at]), scale));
    const auto draw = hn::Add(hn::Set(Ints{}, low), offset);
    hn::StoreU(hn::Min(draw, hn::Set(Ints{}, high)), Ints{}, &out[at]);
  }
}

void fill_by_choice(BulkRandom::State& state, std::span<std::int32_t> out,
                    std::span<const BulkRandom::Choice> choices) {
  fill_bits(state, out);
  for (std::size_t at = 0; at < out.size(); at += hn::MaxLanes(Ints{})) {
    const auto bits = hn::LoadU(Ints{}, &out[at]);
    auto draw = hn::Set(Ints{}, choices.front().value);
    for (const auto& [start, value] : choices.subspan(1)) {
      draw = hn::IfThenElse(hn::Lt(bits, hn::Set(Ints{}, start)), draw, hn::Set(Ints{}, value));
    }
    hn::StoreU(draw, Ints{}, &out[at]);
  }
}

}  // namespace
}  // namespace fddisim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fddisim {

HWY_EXPORT(fill_by_inversion);
HWY_EXPORT(fill_evenly);
HWY_EXPORT(fill_by_choice);

BulkRandom::BulkRandom(StreamKey key) : tail_(key) {
  for (auto& words : state_) {
    for (std::uint64_t& word : words) {
      word = StreamKey(tail_()).hash();
    }
  }
}

void BulkRandom::fill_exponential(std::span<std::int32_t> out, double mean, std::int32_t limit) {
  // 31 random bits grow coarse in the far tail and end at 21 means. An exponential has no memory,
  // so the rare draws beyond 14 means get their excess afresh.
  const auto bound = static_cast<std::int32_t>(14 * mean);
  if (!HWY_DYNAMIC_DISPATCH(fill_by_inversion)(state_, out, mean, bound)) {
    return;
  }
  for (std::int32_t& draw : out) {
    if (draw > bound) {
      const double redrawn = bound + 1 + mean * tail_.exponential();
      draw = static_cast<std::int32_t>(std::min<double>(redrawn, limit));
    }
  }
}

void BulkRandom::fill_uniform(std::span<std::int32_t> out, std::int32_t low, std::int32_t high) {
  HWY_DYNAMIC_DISPATCH(fill_evenly)(state_, out, low, high);
}

std::vector<BulkRandom::Choice> BulkRandom::choices_of(const Distribution& time, LaneTick tick) {
  // `least_weight` keeps each chance right to five digits. Beyond `most_choices`, single draws are
  // as quick.
  constexpr double least_weight = 1e-4;
  constexpr std::size_t most_choices = 32;
  std::vector<Choice> choices;
  double start = -0x1p31;
  for (const Distribution::Bin& bin : time.histogram_bins()) {
    if (bin.low != bin.high || bin.weight < least_weight || choices.size() == most_choices) {
      return {};
    }
    choices.push_back({static_cast<std::int32_t>(std::llround(start)),
                       static_cast<std::int32_t>(tick.exactly(bin.low))});
    start += bin.weight * 0x1p32;
  }
  return choices;
}

void BulkRandom::fill_choices(std::span<std::int32_t> out, std::span<const Choice> choices) {
  HWY_DYNAMIC_DISPATCH(fill_by_choice)(state_, out, choices);
}

}  // namespace fddisim
#endif
