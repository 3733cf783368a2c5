#include "protocols/mstp/fit/fitter.hpp"

#include <filesystem>

#include "protocols/mstp/fit/sections.hpp"

namespace fddisim::mstp {
namespace {

constexpr int ethernet_link_type = 1;

std::string fitted_experiment(config::CaptureFile& file, const config::FitRequest& request) {
  const fit::FittedBus bus =
      fit::fit_bus(fit::read_capture(file), request.bits_per_second, request.place);
  const std::string name = std::filesystem::path(*request.place.source).filename();
  const std::string faults = fit::faults_section(bus);
  // Without faults, a run has no failed reads to look for, and is short as it is.
  const bool has_faults = ('\n' + faults).find("\nfaults:") != std::string::npos;
  return fit::preface(bus, name) + '\n' + fit::ring_section(bus) + '\n' +
         fit::traffic_section(bus) + '\n' + faults +
         (has_faults ? fit::estimator_section(bus) : "");
}

}  // namespace

config::CaptureFitter capture_fitter() {
  return {"BACnet MS/TP", {wire::link_type, ethernet_link_type}, fitted_experiment};
}

}  // namespace fddisim::mstp
