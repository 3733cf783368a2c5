#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "report/cells.hpp"
#include "report/plot/chart.hpp"
#include "report/report.hpp"

namespace fddisim::report::page {

/// The HTML report of a study of any kind. It takes plain texts, and escapes them.
class Page {
 public:
  template <class Result>
  Page(std::string name, std::string_view command, const Report<Result>& report)
      : name_(std::move(name)),
        command_(command),
        settings_(&report.experiment),
        timing_(report.timing),
        interrupted_(report.interrupted),
        points_(report.points.size()),
        warnings_("Warnings", points_) {}

  /// Takes the warnings, the cross-checks and the convergence of a run at the point with this
  /// index. `which` tells it from the point's other runs, or names its network.
  void add_run(std::size_t index, const std::string& which, bool converged,
               const std::vector<Check>& checks, const std::vector<std::string>& warnings);
  void add_run(std::size_t index, const std::string& which, const PointResult& result);
  void add_charts(const std::vector<plot::Chart>& charts);
  /// The sentences at the top of the page.
  void set_answer(const std::vector<std::string>& lines);
  /// Adds an SVG file, or a sentence, to the section that shows the network.
  void add_drawing(const std::string& title, const std::string& svg);
  void note_on_drawings(const std::string& note);
  /// Adds a section after the plots. Its content is HTML, and `own_style` is the CSS that it needs.
  void add_section(std::string_view title, const std::string& html,
                   std::string_view own_style = "");

  /// `tables` is what the terminal shows.
  [[nodiscard]] std::string html(const std::string& tables) const;

 private:
  [[nodiscard]] std::string verdict() const;
  [[nodiscard]] std::string warnings() const;
  [[nodiscard]] std::string cross_checks() const;
  [[nodiscard]] std::string settings() const;

  std::string name_;
  std::string_view command_;
  const Value* settings_;
  Timing timing_;
  bool interrupted_;
  std::size_t points_;

  std::size_t runs_ = 0;
  std::size_t unconverged_ = 0;
  std::size_t checks_ = 0;
  std::size_t disagreeing_ = 0;
  Remarks warnings_;
  std::string check_rows_;
  std::string answer_;
  std::string drawings_;
  std::string drawing_notes_;
  std::string added_sections_;
  std::string added_links_;
  std::string added_style_;
  /// The charts of curves come first.
  std::string curves_;
  std::string rows_;
};

/// Such as "90 % intervals", for results whose confidence `confidence_of` gives as a Probability.
template <class Results, class ConfidenceOf>
std::string intervals_of(const Results& results, const ConfidenceOf& confidence_of) {
  const auto level = [&](const auto& own) { return std::invoke(confidence_of, own).value(); };
  const double least = level(*std::ranges::min_element(results, {}, level));
  const double most = level(*std::ranges::max_element(results, {}, level));
  return least == most ? fmt::format("{:g} % intervals", 100 * least)
                       : fmt::format("intervals of {:g} to {:g} %", 100 * least, 100 * most);
}

}  // namespace fddisim::report::page
