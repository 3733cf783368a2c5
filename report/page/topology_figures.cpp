#include "report/page/topology_figures.hpp"

#include "report/plot/plot_data.hpp"
#include "report/plot/topology_drawing.hpp"
#include "report/spares_text.hpp"

namespace fddisim::report::page {
namespace {

void add_spares_chart(const SpareRanking& spares, Page& page) {
  constexpr std::size_t most_rows = 10;
  const std::vector<SpareRow> rows = best_spares(spares, most_rows);
  plot::PlotData data("What doubling a part saves",
                      {"% of " + saved_figure_text(spares), plot::Axis::Scale::from_zero},
                      spares.simulated ? "intervals from the simulation" : "");
  for (const SpareRow& row : rows) {
    plot::Datum datum{100 * row.saves.value};
    if (spares.simulated) {
      datum.interval = {100 * std::max(row.saves.low, 0.0), 100 * row.saves.high};
    }
    if (row.saves.value > 0) {
      data.add({{"component", row.components}}, datum);
    }
  }
  if (rows.size() > 1 && rows[1].saves.value > 0) {
    for (const plot::Chart& chart : data.rows(plot::Chart::Form::dots)) {
      page.add_drawing(chart.title, svg_of(chart));
    }
  }
}

}  // namespace

void add_topologies(const std::vector<DrawnNetwork>& networks, Page& page) {
  constexpr std::size_t most_drawings = 6;
  for (std::size_t index = 0; index < std::min(networks.size(), most_drawings); ++index) {
    const auto& [topology, spares, whose] = networks[index];
    const std::string title = whose.empty() ? "The network and its weak parts" : whose;
    page.add_drawing(title, plot::svg_of(*topology, *spares, title));
  }
  if (networks.size() == 1) {
    add_spares_chart(*networks.front().spares, page);
  }
  if (networks.size() > most_drawings) {
    page.note_on_drawings(
        fmt::format("Only the first {} of {} points are drawn.", most_drawings, networks.size()));
  }
}

}  // namespace fddisim::report::page
