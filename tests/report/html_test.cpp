#include "report/page/html.hpp"

#include <cmath>
#include <limits>

#include "report/plot/axis_scale.hpp"
#include "report/plot/plot_data.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::pages {
namespace {

using report::plot::Axis;
using report::plot::AxisScale;
using report::plot::Chart;
using report::plot::PlotData;
using Texts = std::vector<std::string>;

Texts all_between(const std::string& text, const std::string& start, const std::string& end) {
  Texts found;
  for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at)) {
    at += start.size();
    found.push_back(text.substr(at, text.find(end, at) - at));
  }
  return found;
}

Texts plots_in(const std::string& page) { return all_between(page, "aria-label=\"", "\""); }

std::string saved_by(const std::string& link) {
  std::string file;
  for (std::size_t at = 0; at < link.size(); at += link[at] == '%' ? 3 : 1) {
    file += link[at] == '%' ? static_cast<char>(std::stoi(link.substr(at + 1, 2), nullptr, 16))
                            : link[at];
  }
  return file;
}

Texts ticks_of(const Axis& axis, const std::vector<double>& values) {
  const AxisScale ruler(axis, values);
  Texts texts;
  for (const AxisScale::Tick& tick : ruler.ticks()) {
    texts.push_back(tick.text + (tick.exponent.empty() ? "" : "^" + tick.exponent));
  }
  return texts;
}

TEST_CASE("an axis encloses its values with round ticks") {
  const Axis log{"", Axis::Scale::logarithmic};
  const double endless = std::numeric_limits<double>::infinity();
  CHECK(ticks_of(log, {0, 3e-9, 1e-6, endless}) == Texts{"10^−9", "10^−8", "10^−7", "10^−6"});
  CHECK(ticks_of(log, {3e-7, 9e-7}) == Texts{"2×10^−7", "5×10^−7", "10^−6"});
  CHECK(ticks_of(log, {1}) == Texts{"1", "2"});
  CHECK(ticks_of({}, {0.25, 0.75}) == Texts{"0.2", "0.3", "0.4", "0.5", "0.6", "0.7", "0.8"});
  CHECK(ticks_of({"", Axis::Scale::fitting, true}, {1e-5, 1e-3}) ==
        Texts{"10 us", "100 us", "1 ms"});
  CHECK(ticks_of(log, {0}).front() == "0");
  CHECK(ticks_of(log, {}).back() == "1");
  CHECK(AxisScale(log, {{1e-9, 1e-5}}).share_of(1e-8) == near(0.25));
  CHECK(AxisScale({}, {{20.0, 70.0}}).share_of(30) == near(0.2));
}

TEST_CASE("a plot does not pass off a bound, a zero or an unfinished run as a value") {
  const auto svg_with = [](const Estimate& last, bool converged) {
    PlotData survey("Misses", {"", Axis::Scale::logarithmic}, "90 % intervals");
    survey.add({{"load", "1", 1}}, report::plot::datum_of({1e-3, 5e-4, 2e-3}, true));
    survey.add({{"load", "2", 2}}, report::plot::datum_of(last, converged));
    return svg_of(survey.charts().at(0));
  };
  const std::string line = "stroke-width=\"1.5\"";
  const std::string plain = svg_with({1e-6, 5e-7, 2e-6}, true);
  CHECK(contains(plain, "<title>1e-06 (5e-07 to 2e-06)</title>"));
  CHECK(contains(plain, line));
  CHECK_FALSE(contains(plain, "hollow"));
  CHECK(contains(svg_with({1e-6, 5e-7, 2e-6}, false), "hollow"));
  const std::string bound = svg_with({0, 0, 2e-6}, true);
  CHECK(contains(bound, "<title>at most 2e-06</title>"));
  CHECK_FALSE(contains(bound, line));
  CHECK(contains(svg_with({0, 0, 0}, true), "Not drawn"));
}

TEST_CASE("a sweep makes curves where it has amounts in one unit, and rows elsewhere") {
  const auto charts_of = [](const Texts& sizes, int seeds) {
    PlotData survey("Wait", {});
    for (int seed = 0; seed < seeds; ++seed) {
      for (const std::string& size : sizes) {
        survey.add(report::plot::coordinates_of(
                       {{"who", {"s" + std::to_string(seed)}}, {"frame", {size}}}),
                   {1.0 + seed});
      }
    }
    return survey.charts();
  };
  const Chart curves = charts_of({"900 bit", "100 bit"}, 2).at(0);
  CHECK(curves.x.title == "frame (bit)");
  CHECK(curves.series.at(1).name == "who s1");
  CHECK(curves.series.at(1).marks.at(0).x == 100);
  CHECK(curves.series.at(1).marks.at(0).y.value == 2);
  CHECK(charts_of({"900 bit", "100 byte"}, 1).at(0).rows ==
        Texts{"frame 900 bit", "frame 100 byte"});
  const std::vector<Chart> crowded = charts_of({"1 bit", "2 bit"}, 30);
  CHECK(crowded.at(0).series.back().name == "who s29");
  CHECK(crowded.at(0).notes == Texts{"Only 8 of 30 curves are shown."});
}

TEST_CASE_FIXTURE(Workplace, "a report has its plots as files, and settings that repeat it") {
  const Printed first =
      execute("run", {"--html", path("page.html"), "--csv", "-"},
              published + Overrides{"estimator.passes=1e5", "estimator.extrapolate=[1e-8]",
                                    "deadline=[1 ms, 1.2 ms]", "sweep.traffic.load=[0.25, 0.4]"});
  const std::string page = read("page.html");
  const Texts plots = plots_in(page);
  REQUIRE(plots.size() > 3);
  CHECK(plots[0] == "The ring at point 2");
  CHECK(plots[1] == "Miss probability against deadline");
  CHECK(plots[2] == "Miss probability against traffic.load");
  CHECK(plots[3] == "Miss probability against the chance of token loss");
  CHECK(contains(page, "aria-label=\"Best allocation"));
  CHECK(contains(page, "aria-label=\"Speed-up"));
  CHECK(contains(page, "<td>mean rotation"));
  const Texts files = all_between(page, "data:image/svg+xml,", "\"");
  CHECK(files.size() == plots.size());
  CHECK(saved_by(files.at(0)) == all_between(page, "<figure>\n", "<figcaption>").at(0));

  write("ring.yaml", saved_by(all_between(page, "data:application/yaml,", "\"").at(0)));
  CHECK(execute("run", {"--csv", "-"}).out == first.out);
}

TEST_CASE_FIXTURE(Workplace, "a comparison has a report, which shows an overloaded point") {
  const Printed printed = execute("compare", {"--html", "-"},
                                  {"estimator.precision=0.5", "estimator.affected_passes=1000",
                                   "sweep.traffic.load=[0.25, 0.99]"});
  CHECK(printed.status == 3);
  CHECK(plots_in(printed.out) ==
        Texts{"Speed-up in passes", "Speed-up in seconds", "Miss probability", "Allocation"});
  CHECK(contains(printed.out, "verdict failed"));
  CHECK(contains(printed.out, "<li>point 2: "));
}

TEST_CASE_FIXTURE(Workplace, "a report plots R(t) of each network, and names stay text") {
  write("ring.yaml", R"(
network:
  - {name: "<script>&\"", topology: simple-ring, nodes: 5}
  - {name: wrapped, topology: wrapping-ring, nodes: 5}
components: {link: {failure_rate: 0.01 /h}}
times: [10 h, 20 h]
estimator: {cross_check: false}
)");
  const std::string page = execute("run", {"--html", "-"}).out;
  CHECK(plots_in(page) == Texts{"point 1 (&#60;script&#62;&#38;&#34;)", "point 2 (wrapped)",
                                "Reliability against time", "Unreliability against time", "MTTF"});
  // Five links in series, for 20 h: exp(-1).
  CHECK(contains(page, "<title>&#60;script&#62;&#38;&#34;: 0.367879</title>"));
  CHECK_FALSE(contains(page, "<script"));
}

TEST_CASE("the report of a joined study has the causes, and shows a check that disagrees") {
  Outcome outcome;
  outcome.joined.emplace().unavailability = 1e-9;
  outcome.checks = {{"unavailability", 1e-9, 5e-9, false}};
  outcome.misses = {{"all",
                     std::chrono::milliseconds(6),
                     {{4e-7, 3e-7, 5e-7}, {}},
                     {{MissCause::On::token_loss, {3e-7, 2e-7, 4e-7}},
                      {MissCause::On::cut_off, {1e-7, 1e-7, 1e-7}},
                      {MissCause::On::more_faults, {0, 0, 1e-12}}}}};
  const PointResult point{.confidence = Probability(0.9), .outcome = outcome, .converged = true};
  const std::string page = report::html_of(
      report::RunReport{{Value::Map{}}, {point}, {Seconds(1), 1, "plain"}}, "plant.yaml");
  CHECK(plots_in(page) == Texts{"Miss probability", "Miss probability by cause",
                                "Share of each cause", "Time not in one piece"});
  CHECK(contains(page, ">75 % (66 to 80)<"));
  CHECK(contains(page, "at most 1e-12"));
  CHECK(contains(page, "verdict failed"));
  CHECK(contains(page, "<td>DISAGREES</td>"));
}

}  // namespace
}  // namespace fddisim::test::pages
