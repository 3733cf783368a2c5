#include "report/page/page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

#include "analysis/wording.hpp"
#include "report/markup.hpp"
#include "report/page/page_style.hpp"
#include "report/value_text.hpp"
#include "report/version.hpp"

namespace fddisim::report::page {
namespace {

bool is_alphanumeric(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0; }

/// A link that holds the file which it saves.
std::string download_link(std::string_view text, std::string_view file, std::string_view type,
                          std::string_view content) {
  std::string encoded;
  for (const char letter : content) {
    if (is_alphanumeric(letter) || std::string_view("-.=/()").find(letter) != std::string::npos) {
      encoded += letter;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
  }
  return fmt::format(R"(<a download="{}" href="data:{},{}">{}</a>)", file, type, encoded, text);
}

/// A title in small letters, digits and hyphens.
std::string file_name_of(std::string_view title) {
  std::string name;
  for (const char letter : title.substr(0, 100)) {
    if (is_alphanumeric(letter)) {
      name += static_cast<char>(std::tolower(letter));
    } else if (!name.ends_with('-')) {
      name += '-';
    }
  }
  return name;
}

std::string figure_of(const std::string& title, const std::string& svg) {
  return fmt::format(
      "<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n", svg,
      download_link("Save as SVG", file_name_of(title) + ".svg", "image/svg+xml", svg));
}

std::string in_columns(const std::string& figures) {
  return figures.empty() ? "" : "<div class=\"plots\">\n" + figures + "</div>";
}

std::string section(std::string_view title, const std::string& content) {
  return content.empty()
             ? ""
             : fmt::format("<h2 id=\"{}\">{}</h2>\n{}\n", file_name_of(title), title, content);
}

std::string counted(std::size_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string preformatted(const std::string& text) {
  return "<pre>" + markup_text(text.substr(0, text.find_last_not_of('\n') + 1)) + "</pre>";
}

}  // namespace

void Page::add_run(std::size_t index, const std::string& which, bool converged,
                   const std::vector<Check>& checks, const std::vector<std::string>& warnings) {
  const std::string prefix = which.empty() ? "" : which + ": ";
  ++runs_;
  unconverged_ += converged ? 0 : 1;
  warnings_.add_all(index, warnings, prefix);
  for (const Check& check : checks) {
    ++checks_;
    disagreeing_ += check.agrees ? 0 : 1;
    check_rows_ += fmt::format(
        "<tr{}><td>{}</td><td>{}</td><td>{:.6g}</td><td>{:.6g}</td><td>{}</td></tr>\n",
        check.agrees ? "" : R"( class="failed")", index + 1, markup_text(prefix + check.name),
        check.expected, check.simulated, check.agrees ? "agrees" : "DISAGREES");
  }
}

void Page::add_run(std::size_t index, const std::string& which, const PointResult& result) {
  add_run(index, which, result.answered,
          result.outcome ? result.outcome->checks : std::vector<Check>{}, result.warnings);
}

void Page::add_charts(const std::vector<plot::Chart>& charts) {
  for (const plot::Chart& chart : charts) {
    (chart.form == plot::Chart::Form::curves ? curves_ : rows_) +=
        figure_of(chart.title, svg_of(chart));
  }
}

void Page::set_answer(const std::vector<std::string>& lines) {
  answer_ = "<div class=\"answer\">\n";
  for (const std::string& line : lines) {
    answer_ += "<p>" + markup_text(line) + "</p>\n";
  }
  answer_ += "</div>\n";
}

void Page::add_drawing(const std::string& title, const std::string& svg) {
  drawings_ += figure_of(title, svg);
}

void Page::note_on_drawings(const std::string& note) {
  drawing_notes_ += "<p>" + markup_text(note) + "</p>\n";
}

void Page::add_section(std::string_view title, const std::string& html,
                       std::string_view own_style) {
  added_sections_ += section(title, html);
  added_links_ += fmt::format("<a href=\"#{}\">{}</a> ", file_name_of(title), title);
  added_style_ += own_style;
}

std::string Page::verdict() const {
  std::vector<std::string> sentences;
  if (interrupted_) {
    sentences.emplace_back(
        "The study was interrupted: its last point is unfinished, and any after it are missing.");
  }
  sentences.push_back(
      fmt::format("Converged: {} of {}.", runs_ - unconverged_, counted(runs_, "run")));
  sentences.push_back(checks_ == 0 ? "No cross-check applies."
                                   : fmt::format("Cross-checks that agree: {} of {}.",
                                                 checks_ - disagreeing_, checks_));
  const std::size_t warnings = warnings_.lines().size();
  sentences.push_back(warnings == 0 ? "No warnings." : counted(warnings, "warning") + ".");
  const std::string_view milder = warnings > 0 ? " warned" : "";
  return fmt::format("<p class=\"verdict{}\">{}</p>\n",
                     interrupted_ || unconverged_ + disagreeing_ > 0 ? " failed" : milder,
                     fmt::join(sentences, " "));
}

std::string Page::warnings() const {
  std::string items;
  for (const std::string& line : warnings_.lines()) {
    items += "<li>" + markup_text(line) + "</li>\n";
  }
  return items.empty() ? "" : "<ul>\n" + items + "</ul>";
}

std::string Page::cross_checks() const {
  constexpr std::size_t long_list = 30;
  if (checks_ == 0) {
    return "<p>None applies to this study.</p>";
  }
  return fmt::format(
      "<details{}><summary>{} against exact results</summary>\n<table>\n"
      "<tr><th>point</th><th>check</th><th>expected</th><th>found</th><th>verdict</th></tr>\n"
      "{}</table></details>",
      disagreeing_ > 0 || checks_ <= long_list ? " open" : "", counted(checks_, "check"),
      check_rows_);
}

std::string Page::settings() const {
  const std::string yaml = block_yaml(*settings_);
  return fmt::format(
      "<p>To repeat the study, {} beside any files that they name, and run "
      "<code>fddisim {} settings.yaml</code>. They include the defaults and the seed.</p>\n{}",
      download_link("save these settings", "settings.yaml", "application/yaml", yaml), command_,
      preformatted(yaml));
}

std::string Page::html(const std::string& tables) const {
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
<title>{name}</title>
<style>{style}</style>
</head>
<body>
<header><h1>{name}</h1>
<p>fddisim {version}, {command}: {points} in {time}, on {threads} ({instructions})</p></header>
{answer}{verdict}<nav>{network}<a href="#plots">Plots</a> {links}<a href="#tables">Tables</a>
<a href="#cross-checks">Cross-checks</a> <a href="#settings">Settings</a></nav>
{sections}</body>
</html>
)",
      fmt::arg("name", markup_text(name_)), fmt::arg("style", std::string(style) + added_style_),
      fmt::arg("links", added_links_), fmt::arg("version", program_version()),
      fmt::arg("command", command_), fmt::arg("points", counted(points_, "point")),
      fmt::arg("time", duration_text(timing_.seconds, 2)),
      fmt::arg("threads", counted(static_cast<std::size_t>(timing_.threads), "thread")),
      fmt::arg("instructions", timing_.instruction_set), fmt::arg("answer", answer_),
      fmt::arg("verdict", verdict()),
      fmt::arg("network", drawings_.empty() ? "" : R"(<a href="#network">Network</a> )"),
      fmt::arg("sections", section("Warnings", warnings()) +
                               section("Network", in_columns(drawings_) + drawing_notes_) +
                               section("Plots", in_columns(curves_ + rows_)) + added_sections_ +
                               section("Tables", preformatted(tables)) +
                               section("Cross-checks", cross_checks()) +
                               section("Settings", settings())));
}

}  // namespace fddisim::report::page
