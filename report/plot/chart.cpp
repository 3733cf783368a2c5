#include "report/plot/chart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "report/plot/axis_scale.hpp"
#include "report/plot/canvas.hpp"

namespace fddisim::report::plot {
namespace {

constexpr double margin = 16;
constexpr double text_width = Canvas::width - 2 * margin;
constexpr double right_edge = Canvas::width - 34;
constexpr std::string_view grid_colour = "#e1e5eb";
constexpr std::string_view line_colour = "#b3261e";
constexpr std::string_view faint_ink = "#566173";

std::vector<double> heights_in(const Chart& chart) {
  std::vector<double> values;
  if (chart.level) {
    values.push_back(chart.level->first);
  }
  for (const Series& series : chart.series) {
    for (const auto& [x, y] : series.marks) {
      values.push_back(y.value);
      if (y.interval) {
        // A bar that reaches down to 0 need not do so on the axis.
        values.push_back(y.interval->low > 0 ? y.interval->low : y.value / 2);
        values.push_back(y.interval->high);
      }
    }
  }
  return values;
}

std::vector<double> places_in(const Chart& chart) {
  std::vector<double> values;
  for (const Series& series : chart.series) {
    std::ranges::transform(series.marks, std::back_inserter(values), &Mark::x);
  }
  return values;
}

std::string tip_of(const std::string& name, const Datum& datum) {
  return fmt::format(
      "{}{}{}{}{:.6g}{}", name, name.empty() ? "" : ": ",
      datum.kind == Datum::Kind::at_most ? "at most " : "",
      datum.kind == Datum::Kind::at_least ? "at least " : "", datum.value,
      datum.interval ? fmt::format(" ({:.6g} to {:.6g})", datum.interval->low, datum.interval->high)
                     : "");
}

/// Draws a chart from the top down.
class ChartPainter {
 public:
  explicit ChartPainter(const Chart& chart) : chart_(&chart) {
    write(chart.title, {.size = 15, .bold = true});
    draw_legend();
    switch (chart.form) {
      case Chart::Form::curves:
        draw_curves();
        break;
      case Chart::Form::dots:
        draw_dots();
        break;
      case Chart::Form::shares:
        draw_shares();
        break;
    }
    write(foot(), {.size = 11, .colour = faint_ink});
  }

  [[nodiscard]] std::string svg() const { return canvas_.svg(top_ + margin / 2, chart_->title); }

 private:
  void write(const std::string& paragraph, const TextStyle& font) {
    std::vector<std::string> lines;
    std::istringstream words(paragraph);
    for (std::string word; words >> word;) {
      if (lines.empty() || font.width_of(lines.back() + " " + word) > text_width) {
        lines.push_back(font.within(text_width, word));
      } else {
        lines.back() += " " + word;
      }
    }
    for (const std::string& line : lines) {
      canvas_.text({margin, top_ + font.size / 2.0}, line, font);
      top_ += 1.35 * font.size;
    }
  }

  void draw_legend() {
    constexpr double indent = 16;
    const TextStyle font;
    double x = Canvas::width;
    for (std::size_t index = 0; index < chart_->series.size(); ++index) {
      const std::string name = font.within(text_width - indent, chart_->series[index].name);
      if (name.empty()) {
        continue;
      }
      if (x + indent + font.width_of(name) > Canvas::width - margin) {
        x = margin;
        top_ += 18;
      }
      if (chart_->form == Chart::Form::shares) {
        canvas_.box({x, top_ - 11}, {10, 10}, colour_of(index));
      } else {
        canvas_.symbol({x + 5, top_ - 6}, index);
      }
      canvas_.text({x + indent, top_ - 6}, name, font);
      x += 1.7 * indent + font.width_of(name);
    }
    top_ += 16;
  }

  [[nodiscard]] double across(double share) const { return left_ + share * (right_edge - left_); }

  /// The grid, ticks and title of the axis that runs across a field of this height.
  void draw_lower_axis(const AxisScale& scale, const std::string& title, double height) {
    const double bottom = top_ + height;
    for (const AxisScale::Tick& tick : scale.ticks()) {
      canvas_.line({across(tick.share), top_}, {across(tick.share), bottom}, grid_colour);
      canvas_.text({across(tick.share), bottom + 18}, tick.text, {.anchor = "middle"},
                   tick.exponent);
    }
    canvas_.line({left_, bottom}, {right_edge, bottom}, faint_ink);
    canvas_.text({across(0.5), bottom + 39}, title, {.anchor = "middle", .size = 13});
    top_ = bottom + 56;
  }

  /// `spot_of` places a value, and `rising` is the unit step towards larger ones.
  template <class SpotOf>
  void draw_datum(std::size_t series, const Datum& datum, const AxisScale& scale, Spot rising,
                  const SpotOf& spot_of) {
    if (const auto& interval = datum.interval) {
      const Spot cap{5 * rising.y, 5 * rising.x};
      canvas_.line(spot_of(interval->low), spot_of(interval->high), colour_of(series), 1.2);
      for (const double end : {interval->low, interval->high}) {
        if (end > 0 && scale.shows(end)) {
          canvas_.line(spot_of(end) - cap, spot_of(end) + cap, colour_of(series), 1.2);
        } else {
          open_ended_ = true;
        }
      }
      barred_ = true;
    }
    kinds_.insert(datum.kind);
    canvas_.symbol(spot_of(datum.value), series, datum.kind, rising,
                   tip_of(chart_->series[series].name, datum));
  }

  void draw_curves() {
    constexpr double height = 280;
    const AxisScale xs(chart_->x, places_in(*chart_));
    const AxisScale ys(chart_->y, heights_in(*chart_));
    const auto level = [bottom = top_ + height](double share) { return bottom - share * height; };
    for (const AxisScale::Tick& tick : ys.ticks()) {
      left_ = std::max(left_, 54 + TextStyle{}.width_of(tick.text + tick.exponent));
    }
    for (const AxisScale::Tick& tick : ys.ticks()) {
      canvas_.line({left_, level(tick.share)}, {right_edge, level(tick.share)}, grid_colour);
      canvas_.text({left_ - 10, level(tick.share)}, tick.text, {.anchor = "end"}, tick.exponent);
    }
    canvas_.text({margin + 6, level(0.5)}, chart_->y.title,
                 {.anchor = "middle", .size = 13, .upright = true});
    if (const auto& band = chart_->band; band && xs.shows(band->low) && xs.shows(band->high)) {
      const double from = across(xs.share_of(band->low));
      canvas_.box({from - 1, top_}, {across(xs.share_of(band->high)) - from + 2, height},
                  "#bfe6d9");
    }
    draw_lower_axis(xs, chart_->x.title, height);
    if (const auto& line = chart_->level) {
      const double y = level(ys.share_of(line->first));
      canvas_.line({left_, y}, {right_edge, y}, line_colour, 1.5);
      canvas_.text({left_ + 6, y - 9}, line->second, {.colour = line_colour});
    }

    for (std::size_t series = 0; series < chart_->series.size(); ++series) {
      const std::vector<Mark>& marks = chart_->series[series].marks;
      const auto shown = [&](const Mark& mark) {
        return xs.shows(mark.x) && ys.shows(mark.y.value);
      };
      // A line through a bound would suggest a value.
      const auto on_line = [&](const Mark& mark) {
        return shown(mark) && mark.y.kind != Datum::Kind::at_most &&
               mark.y.kind != Datum::Kind::at_least;
      };
      const auto spot_at = [&](double x, double y) {
        return Spot{across(xs.share_of(x)), level(ys.share_of(y))};
      };
      for (std::size_t next = 1; next < marks.size(); ++next) {
        if (const Mark& last = marks[next - 1]; on_line(last) && on_line(marks[next])) {
          canvas_.line(spot_at(last.x, last.y.value), spot_at(marks[next].x, marks[next].y.value),
                       colour_of(series), 1.5);
        }
      }
      for (const Mark& mark : marks) {
        if (shown(mark)) {
          draw_datum(series, mark.y, ys, {0, -1}, [&](double y) { return spot_at(mark.x, y); });
        } else {
          ++left_out_;
        }
      }
    }
  }

  /// Names the rows, draws the axis under them, and returns the top of the first.
  double draw_rows(const AxisScale& scale, double row_height) {
    constexpr double widest = 290;
    const TextStyle font{.anchor = "end", .size = 11};
    for (const std::string& row : chart_->rows) {
      left_ = std::max(left_, margin + 10 + std::min(font.width_of(row), widest));
    }
    const double first = top_;
    double y = first;
    for (const std::string& row : chart_->rows) {
      canvas_.line({left_, y}, {right_edge, y}, grid_colour);
      canvas_.text({left_ - 10, y + row_height / 2}, font.within(widest, row), font);
      y += row_height;
    }
    draw_lower_axis(scale, chart_->y.title, y - first);
    return first;
  }

  void draw_dots() {
    const AxisScale scale(chart_->y, heights_in(*chart_));
    const auto lanes = static_cast<double>(chart_->series.size() + 1);
    const double row_height = std::max(26.0, 9 * lanes);
    const double first = draw_rows(scale, row_height);
    for (std::size_t series = 0; series < chart_->series.size(); ++series) {
      for (const Mark& mark : chart_->series[series].marks) {
        const double y = first + row_height * (mark.x + static_cast<double>(series + 1) / lanes);
        if (scale.shows(mark.y.value)) {
          draw_datum(series, mark.y, scale, {1, 0}, [&](double value) {
            return Spot{across(scale.share_of(value)), y};
          });
        } else {
          ++left_out_;
        }
      }
    }
  }

  /// Writes as much of a share and its interval as fits into its box.
  void label_share(Spot corner, Spot size, double share, std::optional<Datum::Interval> interval) {
    const TextStyle white{"middle", 11, "#fff"};
    const std::string brief = fmt::format("{:.0f} %", 100 * share);
    const std::string full =
        interval ? fmt::format("{} ({:.0f} to {:.0f})", brief, std::floor(100 * interval->low),
                               std::ceil(100 * interval->high))
                 : brief;
    const std::string& label = white.width_of(full) + 4 < size.x ? full : brief;
    if (white.width_of(label) + 4 < size.x) {
      canvas_.text(corner + Spot{size.x / 2, size.y / 2}, label, white);
    }
    bracketed_ = bracketed_ || label != brief;
  }

  void draw_shares() {
    constexpr double row_height = 26;
    const double first = draw_rows(AxisScale({"", Axis::Scale::from_zero}, {{100.0}}), row_height);
    std::vector<double> totals(chart_->rows.size());
    for (const Series& series : chart_->series) {
      for (const Mark& mark : series.marks) {
        totals.at(static_cast<std::size_t>(mark.x)) += mark.y.value;
      }
    }
    std::vector<double> filled(totals.size());
    for (std::size_t series = 0; series < chart_->series.size(); ++series) {
      for (const Mark& mark : chart_->series[series].marks) {
        const auto row = static_cast<std::size_t>(mark.x);
        const double share = mark.y.value > 0 ? mark.y.value / totals[row] : 0;
        const Spot corner{across(filled[row]), first + row_height * mark.x + 4};
        const Spot size{across(share) - left_, row_height - 8};
        canvas_.box(corner, size, colour_of(series), tip_of(chart_->series[series].name, mark.y));
        label_share(corner, size, share, mark.y.interval);
        filled[row] += share;
      }
    }
  }

  [[nodiscard]] std::string foot() const {
    std::vector<std::string> notes = chart_->notes;
    const auto add = [&](bool applies, const std::string& note) {
      if (applies) {
        notes.push_back(note);
      }
    };
    add(barred_, "Bars are " + chart_->bars + ".");
    add(bracketed_, "In brackets are " + chart_->bars + ".");
    add(open_ended_, "A bar without a cap goes on to 0, or has no end.");
    add(kinds_.contains(Datum::Kind::unsettled), "A hollow mark has missed its precision.");
    add(kinds_.contains(Datum::Kind::at_most), "A triangle is only an upper bound.");
    add(kinds_.contains(Datum::Kind::at_least), "A triangle is only a lower bound.");
    add(left_out_ > 0, fmt::format("Not drawn, being 0 or unknown: {} of the values.", left_out_));
    return fmt::format("{}", fmt::join(notes, " "));
  }

  const Chart* chart_;
  Canvas canvas_;
  /// Where the next part goes, and where the field of marks starts.
  double top_ = margin;
  double left_ = 2.5 * margin;
  /// What the foot must explain.
  std::set<Datum::Kind> kinds_;
  bool barred_ = false;
  bool bracketed_ = false;
  bool open_ended_ = false;
  std::size_t left_out_ = 0;
};

}  // namespace

std::string svg_of(const Chart& chart) { return ChartPainter(chart).svg(); }

}  // namespace fddisim::report::plot
