#pragma once

#include "report/page/page.hpp"

namespace fddisim::report::page {

/// Adds the section "How a miss happens", if the report has a typical miss or the reason for none.
void add_miss_section(Page& page, const RunReport& report);

}  // namespace fddisim::report::page
