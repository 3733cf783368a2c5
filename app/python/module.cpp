// fddisim._core: the runner, as the Python package beside this file uses it. _core.pyi has the
// contracts. Texts leave as bytes, since the name of a file in them need not be UTF-8.

#include <pybind11/pybind11.h>

#include <filesystem>
#include <memory>
#include <system_error>

#include "analysis/trace/trace.hpp"
#include "app/python/watch.hpp"
#include "app/run/requests.hpp"
#include "app/usage_error.hpp"
#include "config/limits.hpp"
#include "report/trace/trace_formats.hpp"
#include "report/value_text.hpp"
#include "report/version.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::python {
namespace {

namespace py = pybind11;

using StudyPtr = std::shared_ptr<app::LoadedStudy>;

/// Calls `work`, which must touch no Python object, while other Python threads run.
template <class Work>
auto unlocked(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

/// `tree` has only the types that _settings.plain returns.
Value value_of_tree(py::handle tree) {
  if (tree.is_none()) {
    return {};
  }
  if (py::isinstance<py::bool_>(tree)) {
    return {tree.cast<bool>()};
  }
  if (py::isinstance<py::int_>(tree)) {
    return {tree.cast<std::uint64_t>()};
  }
  if (py::isinstance<py::float_>(tree)) {
    return {tree.cast<double>()};
  }
  if (py::isinstance<py::list>(tree)) {
    Value::List list;
    for (const py::handle item : tree) {
      list.push_back(value_of_tree(item));
    }
    return {std::move(list)};
  }
  if (py::isinstance<py::dict>(tree)) {
    Value::Map map;
    for (const auto& [key, value] : tree.cast<py::dict>()) {
      map.push_back({key.cast<std::string>(), value_of_tree(value)});
    }
    return {std::move(map)};
  }
  return {tree.cast<std::string>()};
}

StudyPtr load(app::Purpose purpose, const py::object& source, const py::list& changes) {
  std::vector<std::string> overrides;
  for (const py::handle change : changes) {
    const auto pair = change.cast<py::tuple>();
    overrides.push_back(pair[0].cast<std::string>() + "=" +
                        report::inline_yaml(value_of_tree(pair[1])));
  }
  const Value given = value_of_tree(source);
  return unlocked([&] {
    const auto* path = std::get_if<std::string>(&given.content);
    return std::make_shared<app::LoadedStudy>(
        load_for(purpose, path != nullptr ? config::StudyFile::load(*path, overrides)
                                          : config::StudyFile(given, "study", overrides)));
  });
}

/// A run that has ended, with the study that its report is drawn from.
struct Sweep {
  StudyPtr study;
  app::SweepResult result;
  app::Documents documents;
};

Sweep run(const StudyPtr& study, bool compare, int threads, const std::string& checkpoint,
          Watch& watch) {
  return unlocked([&] {
    refuse_if_all_overloaded(*study);
    app::check_checkpoint_path(checkpoint);
    app::SweepResult result =
        run_sweep(*study, {threads > 0 ? threads : available_threads(), checkpoint, compare},
                  watch.interrupt(), watch);
    app::Documents documents = result.documents({});
    return Sweep{study, std::move(result), std::move(documents)};
  });
}

/// It works on a copy, so that threads may share a result.
py::bytes page_of(const Sweep& sweep, bool typical_miss, Watch& watch) {
  return unlocked([&] {
    app::SweepResult result = sweep.result;
    if (typical_miss) {
      add_typical_miss(*sweep.study, watch.interrupt(), result);
    }
    return result.documents(std::filesystem::path(sweep.study->file.name()).filename()).html;
  });
}

py::tuple check(const app::LoadedStudy& study) {
  const app::Documents documents = unlocked([&] {
    refuse_if_all_overloaded(study);
    return review(study);
  });
  return py::make_tuple(py::bytes(documents.table), py::bytes(documents.json));
}

Trace trace(const app::LoadedStudy& study, const std::string& from, const std::string& until,
            bool first_miss, std::size_t point, Watch& watch) {
  return unlocked([&] {
    return trace_study(study, {from, until, first_miss, point}, watch.interrupt());
  });
}

template <std::string (*Write)(const Trace&)>
py::bytes written(const Trace& traced) {
  return unlocked([&] { return Write(traced); });
}

template <std::string app::Documents::*Format>
py::bytes document(const Sweep& sweep) {
  return sweep.documents.*Format;
}

py::object progress_of(const Watch& watch) {
  const std::optional<Watch::Reading> reading = watch.reading();
  if (!reading) {
    return py::none();
  }
  const auto& [status, now] = *reading;
  py::object estimate = py::none();
  py::object seconds_left = py::none();
  if (const std::optional<Progress>& own = status.progress) {
    estimate = py::make_tuple(own->estimate.value, own->estimate.low, own->estimate.high);
    seconds_left = py::float_(in_seconds(own->time_left));
  }
  return py::make_tuple(status.number, status.tasks, estimate, seconds_left,
                        status.bar(now) + " " + status.text(now));
}

py::list take_log(Watch& watch) {
  py::list lines;
  for (const Watch::Line& line : watch.take_log()) {
    lines.append(py::make_tuple(line.level, py::bytes(line.text)));
  }
  return lines;
}

py::object message_of(const std::exception& error) {
  return py::bytes(error.what()).attr("decode")("utf-8", "replace");
}

void set_input_error(const std::exception& error) {
  const py::object type = py::module_::import("fddisim._errors").attr("InputError");
  PyErr_SetObject(type.ptr(), message_of(error).ptr());
}

void translate(std::exception_ptr thrown) try {
  std::rethrow_exception(std::move(thrown));
} catch (const config::InputError& error) {
  set_input_error(error);
} catch (const app::UsageError& error) {
  set_input_error(error);
} catch (const std::system_error& error) {
  PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), message_of(error)).ptr());
}

void define(py::module_& core) {
  py::register_local_exception_translator(translate);
  core.attr("version") = report::program_version();
  core.attr("most_nesting") = config::limits::nesting;
  core.attr("most_values") = config::limits::values;
  core.attr("most_threads") = app::most_threads;

  py::enum_<app::Purpose>(core, "Purpose")
      .value("run", app::Purpose::run)
      .value("check", app::Purpose::check)
      .value("compare", app::Purpose::compare)
      .value("trace", app::Purpose::trace);
  py::class_<Watch>(core, "Watch")
      .def(py::init<>())
      .def("stop", [](Watch& watch) { watch.interrupt().raise(); })
      .def("progress", progress_of)
      .def("take_log", take_log);
  py::class_<Sweep>(core, "Sweep")
      .def("text", document<&app::Documents::table>)
      .def("json", document<&app::Documents::json>)
      .def("csv", document<&app::Documents::csv>)
      .def("page", page_of)
      .def("satisfactory", [](const Sweep& sweep) { return sweep.result.satisfactory; })
      .def("checkpoint_error", [](const Sweep& sweep) {
        return py::bytes(sweep.result.checkpoint_failure.value_or(""));
      });
  py::class_<Trace>(core, "Trace")
      .def("text", written<report::trace_text>)
      .def("json", written<report::trace_json>)
      .def("page", written<report::trace_html>)
      .def("pcap", written<report::trace_pcap>)
      .def("complete", [](const Trace& traced) { return traced.complete; });
  py::class_<app::LoadedStudy, StudyPtr>(core, "Study")
      .def(py::init(&load))
      .def("run", run)
      .def("check", check)
      .def("trace", trace);
}

}  // namespace
}  // namespace fddisim::python

// NOLINTNEXTLINE(*): pybind11's own code
PYBIND11_MODULE(_core, core) { fddisim::python::define(core); }
