// The job library as Python sees it. python/gumshoe/_native.pyi describes each name.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "gumshoe/evaluate.hpp"
#include "jobs/options/store_options.hpp"
#include "jobs/read/formula/functions.hpp"
#include "jobs/report/report.hpp"
#include "jobs/run/result_document.hpp"
#include "python/native/task.hpp"

namespace gumshoe::python {
namespace {

namespace nb = nanobind;
using Path = std::filesystem::path;

// A message may quote a file's name, which need not be UTF-8.
nb::object decoded(std::string_view text) {
  return nb::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

nb::tuple placed(std::string_view text, const Place& place) {
  return nb::make_tuple(decoded(text), decoded(place.file), place.line, decoded(place.key));
}

void translate(const std::exception_ptr& failure, void* /*payload*/) {
  const auto set = [](const char* name, const nb::tuple& arguments) {
    const nb::object type = nb::module_::import_("gumshoe._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(*arguments).ptr());
  };
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    set("InputError", placed(error.what(), error.place()));
  } catch (const RunError& error) {
    set("RunError", nb::make_tuple(decoded(error.what())));
  }
}

Verb verb_named(const std::string& name) {
  for (const jobs::VerbDefinition& verb : jobs::verbs()) {
    if (name == verb.name) return verb.verb;
  }
  throw std::invalid_argument("there is no verb " + name);
}

nb::list options_of(const std::string& verb) {
  nb::list all;
  for (const auto& group : {jobs::comparison_options(), jobs::reading_options(),
                            jobs::run_options(), jobs::store_options()}) {
    for (const jobs::Option& option : group) {
      if (std::ranges::count(option.verbs, verb_named(verb)) == 0) continue;
      all.append(nb::make_tuple(option.name, option.takes == jobs::Option::Takes::texts,
                                option.placeholder, option.help));
    }
  }
  return all;
}

nb::dict functions() {
  nb::dict all;
  for (const std::string& name : jobs::function_names()) {
    const jobs::Function& function = *jobs::find_function(name);
    all[name.c_str()] =
        nb::make_tuple(function.arguments, function.or_more, decoded(function.description));
  }
  return all;
}

// Report::tables() has lost what was a number and what a text, such as a laboratory named 007.
nb::dict tables_of(const Report& report) {
  const auto make = [&] { return jobs::result_tables(jobs::Json::parse(report.json())); };
  nb::dict all;
  for (const jobs::CsvTable& table : without_gil(make)) {
    nb::list rows;
    for (const std::vector<jobs::Field>& fields : table.rows) {
      nb::list row;
      for (const jobs::Field& field : fields) {
        const auto* number = std::get_if<double>(&field);
        const auto* text = std::get_if<std::string>(&field);
        row.append(number != nullptr ? nb::cast(*number)
                   : text != nullptr ? decoded(*text)
                                     : nb::none());
      }
      rows.append(row);
    }
    all[table.name.c_str()] = nb::make_tuple(table.header, rows);
  }
  return all;
}

nb::list arrays_of(const Task& task) {
  nb::list all;
  for (KeptTrials::Column& column : task.take_trials()) {
    double* values = column.values.release();
    const nb::capsule owner(values, [](void* held) noexcept { KeptTrials::Free()(held); });
    all.append(nb::make_tuple(decoded(column.name), column.is_input,
                              nb::ndarray<nb::numpy, double>(values, {column.size}, owner)));
  }
  return all;
}

void bind_report(nb::module_& module) {
  const auto form = [](std::string (Report::*make)() const) {
    return [make](const Report& report) {
      return decoded(without_gil([&] { return (report.*make)(); }));
    };
  };
  nb::class_<Report>(module, "Report")
      .def_static("from_json",
                  [](const std::string& json) {
                    const auto content = std::make_shared<Report::Content>();
                    content->result = jobs::read_result(json, "the pickle");
                    return Report(content);
                  })
      .def("has_result", &Report::has_result)
      .def("number",
           [](const Report& report, const std::string& path) { return report.number(path); })
      .def("json", form(&Report::json))
      .def("html", form(&Report::html))
      .def("text",
           [](const Report& report, bool full) {
             return decoded(without_gil([&] { return report.text(full); }));
           })
      .def("tables", tables_of)
      .def("warnings", [](const Report& report) {
        nb::list all;
        for (const auto& [text, place] : report.warnings()) all.append(placed(text, place));
        return all;
      });
}

Task start(const std::string& verb, const std::vector<Path>& inputs,
           const std::vector<std::pair<std::string, nb::bytes>>& options,
           const std::map<std::string, nb::bytes>& memory, const nb::dict& keep) {
  Job job{verb_named(verb), {inputs.begin(), inputs.end()}, {}, {.folder = ""}};
  for (const auto& [name, bytes] : memory)
    job.files.memory[name].assign(bytes.c_str(), bytes.size());
  Outputs outputs;
  const auto take = [&]<class Value>(const char* key, Value& value) {
    if (keep.contains(key)) value = nb::cast<Value>(keep[key]);
  };
  take("json", outputs.paths.json);
  take("html", outputs.paths.html);
  take("csv", outputs.paths.csv);
  take("most_sample_bytes", outputs.most_sample_bytes);

  Control& control = outputs.control;
  control.command = {"gumshoe", verb};
  control.command.insert(control.command.end(), job.inputs.begin(), job.inputs.end());
  const std::vector<jobs::Option> storing = jobs::store_options();
  jobs::GivenFlags store;
  for (const auto& [name, bytes] : options) {
    const std::string value(bytes.c_str(), bytes.size());
    const bool stores = std::ranges::count(storing, name, &jobs::Option::name) > 0;
    (stores ? store : job.options).emplace_back(name, value);
    control.command.push_back(std::string("--").append(name).append("=").append(value));
  }
  jobs::read_store_options(store, control);
  if (outputs.most_sample_bytes) control.samples.clear();
  return {std::move(job), std::move(outputs)};
}

void bind_task(nb::module_& module) {
  nb::class_<Task>(module, "Task")
      .def("wait", &Task::wait, nb::call_guard<nb::gil_scoped_release>())
      .def("stop", &Task::stop)
      .def("report", &Task::report)
      .def("unwritten", [](const Task& task) { return decoded(task.unwritten()); })
      .def("take_trials", arrays_of)
      .def("progress", [](const Task& task) -> nb::object {
        const std::optional<Progress> now = task.progress();
        if (!now) return nb::none();
        return nb::make_tuple(decoded(now->name), now->done, now->total, now->seconds_left);
      });
  module.def("start", start);
}

}  // namespace
}  // namespace gumshoe::python

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace gumshoe::python;
  // A notebook or a daemon thread may hold a result until the very end.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = std::string(gumshoe::version());
  module.def("options", options_of);
  module.def("functions", functions);
  bind_report(module);
  bind_task(module);
}
