#include "report/plot/topology_drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>

#include "report/plot/canvas.hpp"
#include "report/plot/graph_layout.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report::plot {
namespace {

using network::Sketch;

/// A class of parts: those that save at least this share of what the best one saves. The darker
/// and thicker, the weaker, so that the order survives print in grey.
struct Weakness {
  double least;
  std::string_view colour;
  double thickness;
};
constexpr std::array<Weakness, 4> weaknesses = {{{0.67, "#b2182b", 2.4},
                                                 {0.33, "#ef7622", 1.9},
                                                 {0.1, "#f2c14e", 1.5},
                                                 {-HUGE_VAL, "#9aa5b5", 1}}};

// A phone shows the drawing at half its size, so its letters are larger than a chart's.
constexpr TextStyle drawing_title{.size = 18, .bold = true};
constexpr TextStyle drawing_note{.size = 15, .colour = "#566173"};
constexpr double drawing_edge = 18;

Spot times(double factor, Spot step) { return {factor * step.x, factor * step.y}; }
double length_of(Spot step) { return std::hypot(step.x, step.y); }

/// Puts labels where they hide no node and no other label, and leaves out those that find no place.
class LabelPlacer {
 public:
  explicit LabelPlacer(Canvas& canvas) : canvas_(canvas) {}

  void keep_clear(Spot middle, Spot half) { taken_.emplace_back(middle, half); }

  /// Tries the places `distance` away from `at`, those in the direction of `towards` first. Returns
  /// the end of that distance, if one of them was free.
  std::optional<Spot> place(Spot at, Spot towards, double distance, const std::string& text,
                            TextStyle font) {
    font.anchor = "middle";
    font.halo = true;
    const Spot half{font.width_of(text) / 2, font.size / 2.0};
    for (const int eighths : {0, 1, -1, 2, -2, 3, -3, 4}) {
      const double angle = std::atan2(towards.y, towards.x) + eighths * std::numbers::pi / 4;
      const Spot way{std::cos(angle), std::sin(angle)};
      const Spot to_edge = times(1 / std::max(std::abs(way.x), std::abs(way.y)), way);
      const Spot middle = at + times(distance, way) + Spot{half.x * to_edge.x, half.y * to_edge.y};
      const auto hidden = [&](const std::pair<Spot, Spot>& box) {
        return std::abs(box.first.x - middle.x) < box.second.x + half.x &&
               std::abs(box.first.y - middle.y) < box.second.y + half.y;
      };
      if (std::abs(middle.x - Canvas::width / 2) + half.x < Canvas::width / 2 &&
          std::ranges::none_of(taken_, hidden)) {
        canvas_.text(middle, text, font);
        keep_clear(middle, half + Spot{2, 1});
        return at + times(distance, way);
      }
    }
    return {};
  }

 private:
  Canvas& canvas_;
  /// The middle and half the size of each box.
  std::vector<std::pair<Spot, Spot>> taken_;
};

class TopologyDrawing {
 public:
  TopologyDrawing(const Sketch& sketch, const SpareRanking& spares, Canvas& canvas)
      : sketch_(sketch),
        spares_(spares),
        canvas_(canvas),
        labels_(canvas),
        layout_(layout_of(sketch)),
        radius_(std::clamp(36 / std::sqrt(static_cast<double>(sketch.nodes.size())), 1.5, 9.0)),
        stroke_(std::clamp(16 / std::sqrt(static_cast<double>(sketch.links.size())), 0.5, 2.4)),
        best_(clearly_best(spares) ? spares.parts.front().saves.value : 0),
        inward_(sketch.nodes.size(), {0, 0}) {
    for (const Spare& spare : spares.parts) {
      by_component_[spare.index] = &spare;
    }
  }

  /// Draws from `top` down, and returns where it has ended. Of many nodes that are `numbered`, some
  /// show their numbers.
  double draw(double top, bool numbered) {
    const double bottom = fit(top);
    draw_links();
    draw_nodes();
    label_weakest();
    label_nodes(numbered);
    return draw_key(bottom);
  }

 private:
  /// Turns the layout into pixels, and returns the lower edge.
  double fit(double top) {
    const auto& positions = layout_.positions;
    const double wide = std::ranges::max(positions, {}, &network::Graph::Position::x).x;
    const double high = std::ranges::max(positions, {}, &network::Graph::Position::y).y;
    constexpr Spot border{64, 36};
    const double tallest = positions.size() > 8 ? 480 : 280;
    const double scale = std::min((Canvas::width - 2 * border.x) / std::max(wide, 0.1),
                                  tallest / std::max(high, 0.1));
    for (const auto [x, y] : positions) {
      spots_.push_back(
          {Canvas::width / 2 + scale * (x - wide / 2), top + border.y + scale * (high - y)});
    }
    return top + 2 * border.y + scale * high;
  }

  /// The component among these that saves the most; null if none can fail.
  [[nodiscard]] const Spare* weakest_of(const std::vector<network::Component>& parts) const {
    const Spare* weakest = nullptr;
    for (const network::Component part : parts) {
      if (const auto found = by_component_.find(part); found != by_component_.end()) {
        weakest = weakest == nullptr ? found->second : std::min(weakest, found->second);
      }
    }
    return weakest;
  }

  [[nodiscard]] const Weakness& weakness_of(const Spare* spare) const {
    const double share = spare != nullptr && best_ > 0 ? spare->saves.value / best_ : 0;
    return *std::ranges::find_if(weaknesses, [&](const auto& own) { return share >= own.least; });
  }

  [[nodiscard]] std::string tip_of(const std::vector<network::Component>& parts,
                                   const std::string& name) const {
    std::string tip;
    for (const network::Component part : parts) {
      if (const Spare* spare = weakest_of({part})) {
        tip +=
            fmt::format("\n{}: doubling it saves {}", spare->component, saves_text(spare->saves));
      }
    }
    return name + tip;
  }

  /// Links between the same two nodes bend to either side. The weakest are drawn last, on top.
  void draw_links() {
    constexpr double widest_fan = 90;
    std::map<std::pair<std::size_t, std::size_t>, std::vector<const Sketch::Link*>> bundles;
    for (const Sketch::Link& link : sketch_.links) {
      if (link.from != link.to) {
        bundles[std::minmax(link.from, link.to)].push_back(&link);
      }
    }
    for (auto weakness = weaknesses.rbegin(); weakness != weaknesses.rend(); ++weakness) {
      for (const auto& [ends, links] : bundles) {
        const Spot step = spots_[ends.second] - spots_[ends.first];
        const Spot across = times(1 / std::max(length_of(step), 1.0), {step.y, -step.x});
        const auto count = static_cast<double>(links.size());
        const double gap = std::min({length_of(step) / 3, 36.0, widest_fan / count});
        double bend = -gap * (count - 1) / 2;
        for (const Sketch::Link* link : links) {
          if (&weakness_of(weakest_of(link->parts)) == &*weakness) {
            draw_link(*link, times(bend, across), *weakness);
          }
          bend += gap;
        }
      }
    }
  }

  void draw_link(const Sketch::Link& link, Spot bend, const Weakness& weakness) {
    const Spot from = spots_[link.from];
    const Spot step = spots_[link.to] - from;
    const Spot control = from + times(0.5, step) + bend;
    const auto along = [&](double share) {
      return from + times(share, step) + times(2 * share * (1 - share), bend);
    };
    // However many links there are, the weak ones stay bold.
    const bool weak = &weakness != &weaknesses.back() && sketch_.links.size() < 1000;
    const double thickness = (weak ? std::max(stroke_, 1.9) : stroke_) * weakness.thickness;
    canvas_.shape(
        fmt::format("M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}", from.x, from.y, control.x,
                    control.y, from.x + step.x, from.y + step.y),
        weakness.colour, thickness, "none",
        tip_of(link.parts, sketch_.nodes[link.from].name + (link.two_way ? " — " : " → ") +
                               sketch_.nodes[link.to].name));
    const Spot way = times(1 / std::max(length_of(step), 1.0), step);
    inward_[link.from] = inward_[link.from] + way;
    inward_[link.to] = inward_[link.to] - way;
    // An arrow stands off the middle, where links cross.
    const double head = std::min(radius_, 3.5) + thickness;
    if (!link.two_way && length_of(step) > 5 * head) {
      const Spot base = along(0.68);
      const Spot ahead = times(head / length_of(along(0.69) - base), along(0.69) - base);
      canvas_.shape(fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f} {:.1f} {:.1f}z", base.x + ahead.y,
                                base.y - ahead.x, -2 * ahead.y, 2 * ahead.x, ahead.y + 2 * ahead.x,
                                2 * ahead.y - ahead.x),
                    "none", 0, weakness.colour);
    }
    if (const Spare* spare = weakest_of(link.parts)) {
      marks_[spare] = {along(0.45),
                       length_of(bend) > 0 ? bend : Spot{way.y, -way.x},
                       thickness,
                       {link.from, link.to}};
    }
  }

  void draw_nodes() {
    for (std::size_t index = 0; index < spots_.size(); ++index) {
      const Sketch::Node& node = sketch_.nodes[index];
      const Spare* spare = weakest_of(node.parts);
      const Weakness& weakness = weakness_of(spare);
      const bool weak = &weakness != &weaknesses.back();
      const double size = weak ? radius_ + 1 : radius_;
      canvas_.shape(
          fmt::format("M{:.1f} {:.1f}", spots_[index].x - size, spots_[index].y) +
              (node.relay ? fmt::format("v-{0:.1f}h{1:.1f}v{1:.1f}h-{1:.1f}z", size, 2 * size)
                          : fmt::format(
                                "a{0:.1f} {0:.1f} 0 1 0 {1:.1f} 0a{0:.1f} {0:.1f} 0 1 0-{1:.1f} 0z",
                                size, 2 * size)),
          "#1c2430", size / 6, weak ? weakness.colour : "#fff", tip_of(node.parts, node.name));
      labels_.keep_clear(spots_[index], {0.7 * size, 0.7 * size});
      if (spare != nullptr) {
        marks_[spare] = {spots_[index], inward_[index], size, {index}};
      }
    }
  }

  /// Writes the shares of the few weakest parts beside them, unless many others save as much.
  void label_weakest() {
    constexpr std::size_t most_labelled = 5;
    const double tied = marks_.size() > most_labelled
                            ? std::next(marks_.begin(), most_labelled)->first->saves.value
                            : 0;
    for (const auto& [spare, mark] : marks_) {
      if (spare->saves.low <= 1.001 * tied || &weakness_of(spare) == &weaknesses.back()) {
        return;
      }
      const TextStyle font{.size = 16, .colour = weaknesses.front().colour, .bold = true};
      const std::string text = share_saved_text(spare->saves.value);
      // Where it is crowded, the label stands further off, at the end of a thin line.
      for (const double further : {0, 14, 28, 44, 62}) {
        if (const auto end =
                labels_.place(mark.at, mark.towards, mark.size + 3 + further, text, font)) {
          canvas_.line(mark.at, *end, font.colour, further > 0 ? 0.8 : 0);
          break;
        }
      }
      named_.insert(named_.end(), mark.nodes.begin(), mark.nodes.end());
    }
  }

  /// Names the nodes at the weakest parts first, and then as many others as stay readable.
  void label_nodes(bool numbered) {
    constexpr std::size_t most_named = 60;
    const std::size_t count = spots_.size();
    const std::size_t every = count <= most_named ? 1 : 10 * (1 + count / 300);
    for (std::size_t node = 0; node < count; ++node) {
      const bool sampled = node == 0 || (node + 1) % every == 0 || sketch_.nodes[node].relay;
      if (every == 1 || (numbered && sampled)) {
        named_.push_back(node);
      }
    }
    const TextStyle font{.size = count <= 20 ? 17 : 13};
    std::vector<bool> done(count);
    for (const std::size_t node : named_) {
      if (!done[node]) {
        labels_.place(spots_[node], times(-1, inward_[node]), radius_ + 3,
                      font.within(140, sketch_.nodes[node].name), font);
      }
      done[node] = true;
    }
  }

  double draw_key(double y) {
    constexpr double line = 22;
    const auto note = [&](const std::string& text) {
      canvas_.text({drawing_edge, y += line}, text, drawing_note);
    };
    y -= line / 2;
    if (best_ > 0) {
      note(fmt::format("Doubling a part saves this share of {}{}:", saved_figure_text(spares_),
                       spares_.simulated ? " (simulated)" : ""));
      Spot at{drawing_edge, y += line};
      for (const Weakness& own : weaknesses) {
        const std::string text =
            own.least > 0 ? "from " + share_saved_text(own.least * best_) : "less";
        canvas_.line(at, at + Spot{24, 0}, own.colour, 2.4 * own.thickness);
        canvas_.text(at + Spot{30, 0}, text, drawing_note);
        at.x += 44 + drawing_note.width_of(text);
      }
    } else {
      note("No part is known to be worth doubling, so none is marked.");
    }
    if (std::ranges::any_of(sketch_.nodes, &Sketch::Node::relay)) {
      note(fmt::format("Squares are {}.", sketch_.relays));
    }
    if (layout_.guessed > 0) {
      note(fmt::format("Nodes without coordinates ({}) are drawn among their neighbours.",
                       layout_.guessed));
    }
    return y + line;
  }

  /// Where a component was drawn: the side for its label, its size, and the nodes at it.
  struct PartMark {
    Spot at;
    Spot towards;
    double size;
    std::vector<std::size_t> nodes;
  };

  const Sketch& sketch_;
  const SpareRanking& spares_;
  Canvas& canvas_;
  LabelPlacer labels_;
  GraphLayout layout_;
  double radius_;
  double stroke_;
  /// The largest share that a part saves; 0 if no part is clearly the best.
  double best_;
  std::map<network::Component, const Spare*> by_component_;
  std::vector<Spot> spots_;
  /// For each node, the sum of the directions of its links.
  std::vector<Spot> inward_;
  /// The pointers are into the ranking, so the weakest part comes first.
  std::map<const Spare*, PartMark> marks_;
  std::vector<std::size_t> named_;
};

}  // namespace

std::string svg_of(const network::Topology& topology, const SpareRanking& spares,
                   const std::string& title) {
  constexpr double below_title = 40;
  Canvas canvas;
  canvas.text({drawing_edge, 24}, drawing_title.within(Canvas::width - 2 * drawing_edge, title),
              drawing_title);
  const Sketch sketch = sketch_of(topology);
  if (sketch.nodes.size() > most_drawn_nodes || sketch.links.size() > most_drawn_links) {
    canvas.text({drawing_edge, below_title + 14},
                fmt::format("Not drawn: it has over {} nodes or {} links.", most_drawn_nodes,
                            most_drawn_links),
                drawing_note);
    return canvas.svg(2 * below_title, title);
  }
  const bool numbered = !std::holds_alternative<network::Graph>(topology);
  const double height = TopologyDrawing(sketch, spares, canvas).draw(below_title, numbered);
  return canvas.svg(height, title);
}

}  // namespace fddisim::report::plot
