#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/model/input.hpp"
#include "jobs/kinds/model/read_inputs.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostParameters = 12;

class FitReader {
 public:
  FitReader(const Setting& fit, Context& context) : fit_(&fit), context_(&context) {
    fit.allow_keys({"x", "y", "u_x", "u_y", "parameters", "x0", "x_unit", "y_unit", "file", "sheet",
                    "cells", "skip_rows", "encoding", "decimal", "description"});
  }

  LabelledFit read() {
    const Setting& names = fit_->at("parameters");
    if (names.items().empty() || names.items().size() > kMostParameters)
      names.must_be(
          fmt::format("1 to {} names, such as [\"a\", \"b\"] for a line", kMostParameters));
    const std::string x_unit = fit_->text_or("x_unit", "");
    const std::string y_unit = fit_->text_or("y_unit", "");
    x_ = series(fit_->at("x"), x_unit);
    models::FitData data{.x = x_.values,
                         .y = beside_x(fit_->at("y"), y_unit),
                         .parameter_count = names.items().size(),
                         .x0 = fit_->has("x0") ? fit_->at("x0").finite_number() : 0};
    if (fit_->has("u_x") && !fit_->has("u_y"))
      fit_->at("u_x").fail("'u_x' needs 'u_y' too, which may be 0");
    if (fit_->has("u_x")) data.u_x = uncertainties(fit_->at("u_x"), data.x, x_unit);
    if (fit_->has("u_y")) data.u_y = uncertainties(fit_->at("u_y"), data.y, y_unit);
    if (std::ranges::count(data.u_x, 0) == std::ssize(data.u_x)) data.u_x.clear();
    return {fit_->key,
            names.names(),
            x_unit,
            y_unit,
            fit_->text_or("description", ""),
            data,
            at_place(*fit_, [&] { return models::PolynomialFit(data); })};
  }

 private:
  [[nodiscard]] bool is_heading(const Setting& stated) const {
    return stated.type == Setting::Type::text && fit_->has("file");
  }

  Series series(const Setting& stated, const std::string& unit) {
    if (!is_heading(stated)) return read_series(stated, unit, *context_);
    Setting column = stated;
    column.type = Setting::Type::table;
    column.set("column", stated);
    for (const char* key : {"file", "sheet", "encoding", "decimal", "cells", "skip_rows"}) {
      if (fit_->has(key)) column.set(key, fit_->at(key));
    }
    return read_series(column, unit, *context_);
  }

  std::vector<double> beside_x(const Setting& stated, const std::string& unit) {
    const Series read = series(stated, unit);
    if (!read.lines.empty() && !x_.lines.empty() && read.lines != x_.lines) {
      const auto [own, other] = std::ranges::mismatch(read.lines, x_.lines);
      const std::size_t line = std::min(own == read.lines.end() ? SIZE_MAX : *own,
                                        other == x_.lines.end() ? SIZE_MAX : *other);
      stated.fail(fmt::format("line {} of the file has only one of x and {}", line, stated.key));
    }
    if (read.values.size() != x_.values.size()) {
      stated.fail(
          fmt::format("it has {} numbers, and x has {}", read.values.size(), x_.values.size()));
    }
    return read.values;
  }

  std::vector<double> uncertainties(const Setting& stated, const std::vector<double>& values,
                                    const std::string& unit) {
    std::vector<double> u;
    if (stated.type == Setting::Type::number ||
        (stated.type == Setting::Type::text && !is_heading(stated))) {
      std::vector<Warning> remarks;
      for (const double value : values)
        u.push_back(read_width(stated, {value, unit}, *context_, remarks));
      for (const Warning& remark : remarks) context_->warn(remark);
      return u;
    }
    u = beside_x(stated, unit);
    for (std::size_t i = 0; i < u.size(); ++i) {
      if (u[i] < 0 && !context_->varied())
        stated.fail(fmt::format("number {} is {}, but it must not be negative", i + 1, u[i]));
      u[i] = std::abs(u[i]);
    }
    return u;
  }

  const Setting* fit_;
  Context* context_;
  Series x_;
};

std::string parameter_unit(const LabelledFit& fit, std::size_t power) {
  if (power == 0 || fit.x_unit.empty()) return fit.y_unit;
  const auto enclosed = [](const std::string& unit) {
    return unit.find_first_of("/ *^·²³⁻0123456789") == std::string::npos || unit == "°C" ||
                   unit == "°F"
               ? unit
               : "(" + unit + ")";
  };
  return (fit.y_unit.empty() ? "1" : enclosed(fit.y_unit)) + "/" + enclosed(fit.x_unit) +
         (power == 1   ? ""
          : power == 2 ? "²"
                       : fmt::format("^{}", power));
}

}  // namespace

void read_fits(const Setting& document, Names& names, LabelledModel& read, Context& context) {
  for (const Setting& stated : document.table_or_empty("fits").entries()) {
    check_name_length(stated);
    LabelledFit& fit = read.fits.emplace_back(FitReader(stated, context).read());
    std::vector<std::string> substitutes;
    const std::vector<Quantity>& parameters = fit.quantities =
        at_place(stated, [&] { return fit.curve.add_to(read.model, fit.parameters, substitutes); });
    for (const std::string& name : substitutes)
      read.quantities[name] = {.description = fmt::format("a part of the fit '{}'", fit.name)};
    if (!substitutes.empty()) {
      context.note(fmt::format(
          "The parameters of the fit '{}' are so strongly correlated that the budget lists "
          "independent parts of them. An x0 within the points would avoid that.",
          fit.name));
    }
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      const std::string& name = fit.parameters[k];
      const std::string unit = parameter_unit(fit, k);
      names.add_parameter(stated.at("parameters").items()[k], parameters[k], unit);
      read.quantities[name] = {unit, fmt::format("fitted in '{}'", fit.name)};
      if (!unit.empty()) read.with_units.push_back({name, parameters[k]});
    }
  }
}

}  // namespace gumshoe::jobs
