#include "report/plot/ring_drawing.hpp"
#include "models/station_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/wording.hpp"
#include "report/plot/canvas.hpp"

namespace fddisim::report::plot {
namespace {

class RingPainter {
 public:
  explicit RingPainter(const RingPicture& ring) : ring_(&ring), count_(ring.stations.size()) {
    for (const auto& [load, misses] : ring.stations) {
      most_load_ = std::isfinite(load) ? std::max(most_load_, load) : most_load_;
      if (misses && misses->value > 0) {
        most_misses_ = std::max(most_misses_, misses->high);
        least_misses_ = std::min(least_misses_, misses->value);
      }
    }
    radius_ = most_misses_ > 0 ? 150 : 190;
    canvas_.text({16, 24},
                 TextStyle{.size = 15, .bold = true}.within(Canvas::width - 32, ring.title),
                 {.size = 15, .bold = true});
    draw_circle(radius_, ink, 2);
    for (std::size_t station = 0; station < count_; ++station) {
      draw_station(station);
    }
    draw_direction();
    draw_foot();
  }

  [[nodiscard]] std::string svg() const { return canvas_.svg(bottom_, ring_->title); }

 private:
  static constexpr std::string_view ink = "#566173";
  static constexpr Spot centre{Canvas::width / 2, 300};
  /// The lengths of the longest bars, and their distance from the ring, in pixels.
  static constexpr double load_reach = 62;
  static constexpr double miss_reach = 72;
  /// Up to so many stations, each has its number inside it, and its figures beside it.
  static constexpr std::size_t most_numbered = 36;
  static constexpr std::size_t most_with_figures = 12;

  /// Station 1 is at the top, and the others follow clockwise.
  [[nodiscard]] Spot spot_at(double station, double radius) const {
    const double angle = 2 * std::numbers::pi * station / static_cast<double>(count_);
    return centre + Spot{radius * std::sin(angle), -radius * std::cos(angle)};
  }
  [[nodiscard]] double spacing(double radius) const {
    return 2 * std::numbers::pi * radius / static_cast<double>(count_);
  }
  [[nodiscard]] double dot_radius() const {
    return count_ <= most_numbered ? 11 : std::clamp(spacing(radius_) / 3, 0.5, 6.0);
  }
  /// Misses that differ by less than a decade are drawn to scale, and others by their logarithms.
  [[nodiscard]] bool logarithmic() const { return most_misses_ > 10 * least_misses_; }
  [[nodiscard]] double miss_length(double share) const {
    const double foot = least_misses_ / 10;
    const double part = logarithmic()
                            ? std::log(std::max(share, foot) / foot) / std::log(most_misses_ / foot)
                            : share / most_misses_;
    return miss_reach * std::min(part, 1.0);
  }

  static std::string circle_at(Spot at, double radius) {
    return fmt::format(
        "M{0:.1f} {1:.1f}a{2:.1f} {2:.1f} 0 1 0 {3:.1f} 0a{2:.1f} {2:.1f} 0 1 0-{3:.1f} 0z",
        at.x - radius, at.y, radius, 2 * radius);
  }
  void draw_circle(double radius, std::string_view colour, double thickness) {
    canvas_.shape(circle_at(centre, radius), colour, thickness, "none");
  }

  void draw_bar(double station, double from, double to, std::string_view colour, double thickness,
                const std::string& tip) {
    const Spot start = spot_at(station, from);
    const Spot end = spot_at(station, to);
    canvas_.shape(fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", start.x, start.y, end.x, end.y),
                  colour, thickness, "none", tip);
  }

  void draw_station(std::size_t index) {
    const auto& [load, misses] = ring_->stations[index];
    const auto place = static_cast<double>(index);
    const int number = number_of(ring_->numbers, static_cast<int>(index));
    const std::string load_words = std::isinf(load) ? "saturated" : percent_text(load);
    const std::string tip = fmt::format(
        "station {}: load {}{}", number, load_words,
        misses ? fmt::format(", misses {} ({})", share_text(*misses), share_interval(*misses))
               : "");
    const double inner = radius_ - dot_radius() - 3;
    const double outer = radius_ + dot_radius() + 3;
    const double thickness = std::clamp(0.7 * spacing(inner - load_reach), 0.4, 14.0);
    const double load_length = load > 0 ? load_reach * std::min(load / most_load_, 1.0) : 0;
    draw_bar(place, inner, inner - load_length, colour_of(std::isinf(load) ? 6 : 0), thickness,
             tip);
    double reach = outer;
    if (misses && misses->value > 0) {
      reach += miss_length(misses->high);
      draw_bar(place, outer, outer + miss_length(misses->value), colour_of(1), 1.3 * thickness,
               tip);
      draw_bar(place, outer + miss_length(misses->low), reach, "#1c2430",
               std::min(1.2, thickness / 3), tip);
    }
    canvas_.shape(circle_at(spot_at(place, radius_), dot_radius()), ink,
                  std::min(1.5, dot_radius() / 2), "#fff", tip);
    const auto every = static_cast<std::size_t>(
        std::pow(10, std::ceil(std::log10(static_cast<double>(count_) / 25))));
    if (count_ <= most_numbered) {
      canvas_.text(spot_at(place, radius_), std::to_string(number),
                   {.anchor = "middle", .size = 11});
    } else if (index == 0 || ((index + 1) % every == 0 && index + every / 2 < count_)) {
      canvas_.text(spot_at(place, outer + (most_misses_ > 0 ? miss_reach : 0) + 14),
                   std::to_string(number), {.anchor = "middle", .size = 11, .colour = ink});
    }
    if (count_ <= most_with_figures) {
      write_beside(place, inner - load_length, -1, load_words, 0);
      write_beside(place, reach, 1, misses ? share_text(*misses) : "", 1);
    }
  }

  /// Writes beyond the end of a bar, inwards or outwards.
  void write_beside(double place, double radius, double direction, const std::string& text,
                    std::size_t series) {
    const TextStyle font{.anchor = "middle", .size = 11, .colour = colour_of(series)};
    const double sideways = std::abs(spot_at(place, 1).x - centre.x);
    canvas_.text(spot_at(place, radius + direction * (10 + sideways * font.width_of(text) / 2)),
                 text, font);
  }

  /// An arrow in the middle shows the way of the token.
  void draw_direction() {
    canvas_.shape(fmt::format("M{} {}a24 24 0 1 1 24 24m7-6l-7 6 7 6", centre.x - 24, centre.y),
                  ink, 1.5, "none");
    canvas_.text(centre, "token", {.anchor = "middle", .size = 11, .colour = ink});
  }

  void write_key(std::optional<std::size_t> series, const std::string& text) {
    const TextStyle font{.size = 11, .colour = ink};
    if (series) {
      canvas_.box({16, bottom_ - 5}, {10, 10}, colour_of(*series));
    }
    canvas_.text({series ? 32.0 : 16.0, bottom_}, font.within(Canvas::width - 32, text), font);
    bottom_ += 16;
  }

  void draw_foot() {
    if (most_load_ > 0) {
      write_key(0, fmt::format("Load. The longest bar is {} of the line rate.",
                               percent_text(most_load_)));
    }
    if (std::ranges::any_of(ring_->stations,
                            [](const auto& own) { return std::isinf(own.load); })) {
      write_key(6, "A saturated station, which always has a frame to send.");
    }
    if (most_misses_ > 0) {
      write_key(1, fmt::format("Miss probability and its interval, {} to {:.1e}.",
                               logarithmic() ? fmt::format("on a logarithmic scale from {:.1e}",
                                                           least_misses_ / 10)
                                             : "from 0",
                               most_misses_));
    }
    for (const std::string& note : ring_->notes) {
      write_key({}, note);
    }
  }

  const RingPicture* ring_;
  std::size_t count_;
  Canvas canvas_;
  double radius_ = 0;
  double most_load_ = 0;
  double most_misses_ = 0;
  double least_misses_ = HUGE_VAL;
  /// Where the next line of the foot goes.
  double bottom_ = 570;
};

}  // namespace

std::string svg_of(const RingPicture& ring) { return RingPainter(ring).svg(); }

}  // namespace fddisim::report::plot
