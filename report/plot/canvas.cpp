#include "report/plot/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/markup.hpp"

namespace fddisim::report::plot {
namespace {

bool starts_letter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80U; }

std::string tip_element(std::string_view tip) {
  return tip.empty() ? "" : "<title>" + markup_text(tip) + "</title>";
}

/// A symbol's outline, as an SVG path from its centre.
std::string outline_of(std::size_t series, Datum::Kind kind, Spot rising) {
  if (kind == Datum::Kind::at_most || kind == Datum::Kind::at_least) {
    const double reach = kind == Datum::Kind::at_least ? 4.5 : -4.5;
    const Spot along{reach * rising.x, reach * rising.y};
    return fmt::format("m{} {}l{} {} {} {}z", along.y, along.x, -2 * along.y, -2 * along.x,
                       along.y + 2 * along.x, along.x + 2 * along.y);
  }
  constexpr std::array<std::string_view, 3> shapes = {"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
                                                      "m-2.7-2.7h5.4v5.4h-5.4z",
                                                      "m0-3.7l3.7 3.7-3.7 3.7-3.7-3.7z"};
  return std::string(shapes.at(series % shapes.size()));
}

}  // namespace

double TextStyle::width_of(std::string_view text) const {
  return (bold ? 0.62 : 0.56) * size *
         static_cast<double>(std::ranges::count_if(text, starts_letter));
}

std::string TextStyle::within(double width, std::string_view text) const {
  if (width_of(text) <= width) {
    return std::string(text);
  }
  std::size_t end = 0;
  while (!starts_letter(text[end]) || width_of(text.substr(0, end)) + size < width) {
    ++end;
  }
  return std::string(text.substr(0, end)) + "…";
}

std::string_view colour_of(std::size_t series) {
  // After Okabe and Ito's palette for readers who confuse red and green.
  constexpr std::array<std::string_view, most_series> colours = {
      "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5d3a9b", "#555555"};
  return colours.at(series % colours.size());
}

void Canvas::text(Spot at, std::string_view text, const TextStyle& font,
                  std::string_view exponent) {
  elements_ += fmt::format(
      R"svg(<text transform="translate({:.1f} {:.1f}){}" y="{:.1f}" text-anchor="{}" )svg"
      R"(font-size="{}" fill="{}"{}{}>{}{}</text>)"
      "\n",
      at.x, at.y, font.upright ? " rotate(-90)" : "", 0.35 * font.size, font.anchor, font.size,
      font.colour, font.bold ? R"( font-weight="bold")" : "",
      font.halo ? R"( stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke")"
                : "",
      markup_text(text),
      exponent.empty() ? ""
                       : R"(<tspan dy="-5" font-size="9">)" + markup_text(exponent) + "</tspan>");
}

void Canvas::line(Spot from, Spot to, std::string_view colour, double thickness) {
  elements_ +=
      fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="{}"/>)"
                  "\n",
                  from.x, from.y, to.x, to.y, colour, thickness);
}

void Canvas::box(Spot corner, Spot size, std::string_view colour, std::string_view tip) {
  elements_ += fmt::format(
      R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}">{}</rect>)"
      "\n",
      corner.x, corner.y, size.x, size.y, colour, tip_element(tip));
}

void Canvas::shape(std::string_view outline, std::string_view colour, double thickness,
                   std::string_view fill, std::string_view tip) {
  elements_ += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.2g}" fill="{}">{}</path>)"
                           "\n",
                           outline, colour, thickness, fill, tip_element(tip));
}

void Canvas::symbol(Spot at, std::size_t series, Datum::Kind kind, Spot rising,
                    std::string_view tip) {
  elements_ +=
      fmt::format(R"(<path d="M{:.1f} {:.1f}{}" stroke="{}" fill="{}">{}</path>)"
                  "\n",
                  at.x, at.y, outline_of(series, kind, rising), colour_of(series),
                  kind == Datum::Kind::plain ? colour_of(series) : "#fff", tip_element(tip));
}

std::string Canvas::svg(double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0} {1:.0f}" font-family="Helvetica, Arial, sans-serif" role="img" )"
      R"(aria-label="{2}">)"
      "\n"
      R"(<rect width="100%" height="100%" fill="#fff"/>)"
      "\n{3}</svg>\n",
      width, height, markup_text(title), elements_);
}

}  // namespace fddisim::report::plot
