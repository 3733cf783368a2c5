#include "config/ring/questions_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

double read_percentile(const Field& field) {
  const bool has_sign = field.text().ends_with('%');
  const double percent = field.number() > 0 ? leading_number(field.text()).value().number : 0;
  if (!has_sign && percent > 0 && percent < 1) {
    field.fail(fmt::format("{0:g} may mean {1:g} % or {0:g} %; write it with the percent sign",
                           percent, 100 * percent));
  }
  // Nearer to 100, too few digits are left of the share.
  if (percent <= 0 || percent > 100 - 1e-10) {
    field.expected(
        "a percentile above 0 and up to 99.9999999999; for a smaller share of frames, use target");
  }
  return percent;
}

void read_percentiles(const Field& field, Point& point) {
  std::ranges::transform(field.items(), std::back_inserter(point.percentiles), read_percentile);
  if (point.percentiles.size() > limits::percentiles) {
    field.fail(fmt::format("there are more than {}; for a whole curve, give a range of deadlines",
                           limits::percentiles));
  }
}

void read_miss_rule(const Field& section, MissRule& rule) {
  if (const std::optional<Field> on = section.find("deadline_on")) {
    rule.on_delivery = on->word() == "delivery";
  }
  if (const std::optional<Field> count = section.find("in_a_row")) {
    rule.in_a_row = static_cast<int>(count->whole());
  }
  if (const std::optional<Field> most = section.find("requirement")) {
    rule.requirement = read_chance(*most);
  }
}

/// Refuses the keys of a section that would have no effect.
void refuse_idle_keys(const Field& section, bool has_deadline, bool has_target, bool has_buffer) {
  constexpr std::string_view fix = "add, for example: deadline: 5 ms";
  MissRule rule;
  read_miss_rule(section, rule);
  if (!has_deadline && !has_target && (rule.on_delivery || rule.in_a_row > 1)) {
    section[rule.on_delivery ? "deadline_on" : "in_a_row"].fail(
        fmt::format("this needs a deadline; {}", fix));
  }
  if (rule.requirement && !has_deadline && !has_buffer) {
    section["requirement"].fail(
        fmt::format("a requirement needs a deadline, or else a buffer; {}", fix));
  }
}

void read_by_station(const Field& field, std::vector<Flow>& flows) {
  std::size_t figures = 0;
  for (Flow& flow : flows) {
    flow.rule.by_station = field.truth() && !flow.deadlines.empty();
    figures += flow.deadlines.size() * flow.sources.size();
  }
  if (field.truth() && figures == 0) {
    field.fail("this needs a deadline; add, for example: deadline: 5 ms");
  }
  if (field.truth() && figures > limits::station_deadlines) {
    field.fail(fmt::format("stations times deadlines exceed {}; use fewer deadlines",
                           limits::station_deadlines));
  }
}

}  // namespace

void read_questions(const Field& root, const std::vector<Field>& fields, std::vector<Flow>& flows,
                    Point& point) {
  if (const std::optional<Field> target = root.find("target")) {
    point.target = read_chance(*target);
  }
  const bool any_deadline =
      std::ranges::any_of(flows, [](const Flow& flow) { return !flow.deadlines.empty(); });
  bool any_target = point.target.has_value();
  for (std::size_t index = 0; index < flows.size(); ++index) {
    Flow& flow = flows[index];
    read_miss_rule(root, flow.rule);
    if (any_deadline ? flow.deadlines.empty() : !flow.can_overflow()) {
      flow.rule.requirement.reset();
    }
    read_miss_rule(fields[index], flow.rule);
    if (const std::optional<Field> target = fields[index].find("target")) {
      // An only flow without a name has no results apart from those of the point.
      (point.flows_apart ? flow.rule.target : point.target) = read_chance(*target);
      any_target = true;
    }
    refuse_idle_keys(fields[index], !flow.deadlines.empty(), point.target || flow.rule.target,
                     flow.can_overflow() || flow.sources.empty());
  }
  refuse_idle_keys(root, any_deadline, any_target, std::ranges::any_of(flows, &Flow::can_overflow));
  if (const std::optional<Field> by_station = root.find("by_station")) {
    read_by_station(*by_station, flows);
  }
  if (const std::optional<Field> percentiles = root.find("percentiles")) {
    read_percentiles(*percentiles, point);
  }
}

}  // namespace fddisim::config
