// Writes the UDUNITS-2 database as rows of C++, so that the program carries it and reads no file.
// Usage: tabulate_units OUTPUT

#include <udunits2.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <pugixml.hpp>
#include <sstream>
#include <string>

namespace {

constexpr std::array<std::string_view, 8> kBases = {"m", "kg", "s", "A", "K", "mol", "cd", "rad"};

struct Definition {
  std::array<int, kBases.size()> powers{};
  double scale = 1;
  double origin = 0;
};

ut_status add_base(const ut_unit* base, int power, void* definition) {
  const char* symbol = ut_get_symbol(base, UT_ASCII);
  const auto* found = std::ranges::find(kBases, symbol != nullptr ? symbol : "");
  if (found == kBases.end()) return UT_UNKNOWN;
  static_cast<Definition*>(definition)->powers.at(found - kBases.begin()) += power;
  return UT_SUCCESS;
}

// Fails for dates and for logarithmic units.
ut_status define(const ut_unit* unit, void* definition) {
  static constexpr ut_visitor kVisitor = {
      [](const ut_unit* base, void* out) { return add_base(base, 1, out); },
      [](const ut_unit*, int count, const ut_unit* const* bases, const int* powers, void* out) {
        for (int i = 0; i < count; ++i) {
          if (add_base(bases[i], powers[i], out) != UT_SUCCESS) return UT_UNKNOWN;
        }
        return UT_SUCCESS;
      },
      [](const ut_unit*, double scale, const ut_unit* underlying, double offset, void* out) {
        static_cast<Definition*>(out)->scale = scale;
        static_cast<Definition*>(out)->origin = scale * offset;
        return define(underlying, out);
      },
      [](const ut_unit*, const ut_unit*, double, void*) { return UT_UNKNOWN; },
      [](const ut_unit*, double, const ut_unit*, void*) { return UT_UNKNOWN; }};
  return ut_accept_visitor(unit, &kVisitor, definition);
}

class Rows {
 public:
  explicit Rows(const ut_system* system) : system_(system) {}

  void add_file(const std::filesystem::path& path) {
    pugi::xml_document file;
    if (!file.load_file(path.c_str())) throw std::runtime_error("cannot read " + path.string());
    for (const auto& import : file.select_nodes("//import"))
      add_file(path.parent_path() / import.node().child_value());
    for (const auto& symbol : file.select_nodes("//unit//symbol"))
      add(symbol.node().child_value(), false);
    for (const auto& name : file.select_nodes("//unit//singular | //unit//plural")) {
      for (const char* ending : {"", "s", "es"})
        add(name.node().child_value() + std::string(ending), true);
    }
  }

  void write(std::ostream& out) const {
    out << "// From the UDUNITS-2 database, copyright University Corporation for Atmospheric "
           "Research.\n";
    for (const auto& [spelling, row] : rows_) out << row;
  }

 private:
  void add(const std::string& spelling, bool is_name) {
    const std::unique_ptr<ut_unit, void (*)(ut_unit*)> unit(
        (is_name ? ut_get_unit_by_name : ut_get_unit_by_symbol)(system_, spelling.c_str()),
        ut_free);
    Definition definition;
    if (!unit || define(unit.get(), &definition) != UT_SUCCESS) return;
    std::ostringstream row;
    row.precision(16);
    row << "{R\"(" << spelling << ")\", " << (is_name ? "true" : "false") << ", {";
    for (const int power : definition.powers) row << power << ", ";
    row << "}, " << std::scientific << definition.scale << ", " << definition.origin << "},\n";
    rows_.emplace(spelling, row.str());
  }

  const ut_system* system_;
  std::map<std::string, std::string> rows_;
};

}  // namespace

int main(int count, char** arguments) try {
  if (count != 2) throw std::runtime_error("usage: tabulate_units OUTPUT");
  ut_set_error_message_handler(ut_ignore);
  ut_status status = UT_SUCCESS;
  const std::string path = ut_get_path_xml(nullptr, &status);
  const ut_system* system = ut_read_xml(path.c_str());
  if (system == nullptr) throw std::runtime_error("UDUNITS-2 cannot read " + path);
  Rows rows(system);
  rows.add_file(path);
  std::ofstream out(arguments[1]);
  rows.write(out);
  return out.flush() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
