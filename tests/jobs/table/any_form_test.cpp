// One invented table, written in random combinations of layout, wording, units and format.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>
#include <sstream>

#include "jobs/read/text/text.hpp"
#include "tests/jobs/table/reading.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

struct Truth {
  const char* lab;
  const char* point;
  double value;
  double u;
};
constexpr std::size_t kTrueLabs = 4;
constexpr auto kTruths = std::to_array<Truth>({{"North", "1 kHz", 10.21, 0.04},
                                               {"East", "1 kHz", 10.12, 0.05},
                                               {"South", "1 kHz", 10.33, 0.03},
                                               {"West", "1 kHz", 10.05, 0.06},
                                               {"North", "5 kHz", 20.44, 0.09},
                                               {"East", "5 kHz", 20.71, 0.15},
                                               {"South", "5 kHz", 20.52, 0.11},
                                               {"West", "5 kHz", 20.38, 0.2}});

struct Wording {
  const char* lab;
  const char* point;
  const char* value;
  const char* standard;
  const char* expanded;
  const char* relative;
  const char* type_a;
  const char* type_b;
  const char* mean;
  const char* remarks;
};
// The reader knows none of the last one's words but `u`.
constexpr auto kWordings = std::to_array<Wording>(
    {{"Laboratory", "Point", "Result", "Standard uncertainty", "Expanded uncertainty",
      "Relative standard uncertainty", "Type A", "Type B", "Weighted mean", "Remarks"},
     {"NMI", "Frequency", "x", "u", "U", "u_rel", "uA", "uB", "KCRV", "Notes"},
     {"Teilnehmer", "Messpunkt", "Messwert", "Standardunsicherheit", "Erweiterte Messunsicherheit",
      "Relative Standardunsicherheit", "Typ A", "Typ B", "Referenzwert", "Bemerkung"},
     {"Laboratoire", "Fréquence", "Valeur", "Incertitude-type", "Incertitude élargie",
      "Incertitude-type relative", "Incertitude de type A", "Incertitude de type B",
      "Moyenne pondérée", "Remarques"},
     {"Laboratorio", "Punto", "Resultado", "Incertidumbre típica", "Incertidumbre expandida",
      "Incertidumbre estándar relativa", "Tipo A", "Tipo B", "Valor de referencia",
      "Observaciones"},
     {"Osallistuja", "Taajuus", "Tulos", "u", "Laajennettu epävarmuus", "Suhteellinen u",
      "Tyyppi A", "Tyyppi B", "Keskiarvo", "Huomautus"}});

enum class Arrangement {
  plain,
  filled_down,
  wide_two_rows,
  wide_one_row,
  stacked,
  titles_within,
  transposed
};
enum class Form { standard, expanded, k_column, relative, plus_minus, two_types, replicates };
enum class Saving { comma, semicolon, tab, markdown, spaces, xlsx, ods };

class TableWriter {
 public:
  explicit TableWriter(unsigned seed) : random_(seed) {}

  [[nodiscard]] bool is_understood() const { return &words_ != &kWordings.back(); }
  [[nodiscard]] bool has_summary() const { return summary_ && arrangement_ == Arrangement::plain; }
  [[nodiscard]] const Cells& cells() const { return cells_; }

  std::string write() {
    if (arrangement_ == Arrangement::plain || arrangement_ == Arrangement::filled_down) {
      write_long();
    } else if (arrangement_ == Arrangement::stacked || arrangement_ == Arrangement::titles_within) {
      write_blocks();
    } else {
      write_wide();
    }
    if (titled_ && saving_ != Saving::markdown)
      cells_.insert(cells_.begin(), {{"Results of the comparison"}, {}});
    return saved();
  }

 private:
  // The standard's distributions differ between libraries, and its engines do not.
  std::size_t draw(std::size_t count) { return random_() % count; }

  [[nodiscard]] std::string number(double x) const {
    std::ostringstream text;
    text.precision(10);
    text << x;
    return saving_ == Saving::semicolon ? jobs::replace_all(text.str(), ".", ",") : text.str();
  }

  // Each column's name and unit.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> headings() const {
    const std::string unit = milli_ ? "mV" : "V";
    const std::pair<std::string, std::string> value{words_.value, "V"};
    switch (form_) {
      case Form::standard: return {value, {words_.standard, unit}};
      case Form::expanded: return {value, {words_.expanded + std::string(" (k=2)"), unit}};
      case Form::k_column: return {value, {words_.expanded, unit}, {"k", ""}};
      case Form::relative: return {value, {words_.relative, "%"}};
      case Form::plus_minus: return {{value.first + " ± U (k=2)", "V"}};
      case Form::two_types: return {value, {words_.type_a, unit}, {words_.type_b, unit}};
      default: return {value, {"s", unit}, {"n", ""}};
    }
  }

  [[nodiscard]] Texts figures(const Truth& truth) const {
    const std::string value = number(truth.value);
    const double u = truth.u * (milli_ ? 1000 : 1);
    switch (form_) {
      case Form::standard: return {value, number(u)};
      case Form::expanded: return {value, number(2 * u)};
      case Form::k_column: return {value, number(2.5 * u), number(2.5)};
      case Form::relative: return {value, number(100 * truth.u / truth.value)};
      case Form::plus_minus: return {value + " ± " + number(2 * truth.u)};
      case Form::two_types: return {value, number(0.6 * u), number(0.8 * u)};
      default: return {value, number(3 * u), "9"};
    }
  }

  // `keys` head the first columns, and the figures follow once for each of `points`.
  void write_header(const Texts& keys, const Texts& points, bool units_below) {
    Texts names = keys;
    Texts units(keys.size());
    for (const std::string& point : points) {
      for (const auto& [name, unit] : headings()) {
        const std::string shown = unit.empty() || units_below ? ""
                                  : brackets_                 ? " (" + unit + ")"
                                                              : " / " + unit;
        names.push_back((point.empty() ? "" : point + " ").append(name).append(shown));
        units.push_back(unit);
      }
    }
    cells_.push_back(names);
    if (units_below) cells_.push_back(units);
  }

  void write_row(Texts row, std::initializer_list<Truth> truths) {
    for (const Truth& truth : truths) std::ranges::copy(figures(truth), std::back_inserter(row));
    cells_.push_back(std::move(row));
  }

  void write_long() {
    write_header({words_.point, words_.lab}, {""}, units_below_);
    if (remarks_) cells_.front().emplace_back(words_.remarks);
    double weights = 0;
    double sum = 0;
    for (std::size_t i = 0; i < kTruths.size(); ++i) {
      const Truth& truth = kTruths[i];
      const bool blank = arrangement_ == Arrangement::filled_down && i % kTrueLabs > 0;
      write_row({blank ? "" : truth.point, truth.lab}, {truth});
      if (remarks_) cells_.back().emplace_back(std::array{"late", "", "new bridge"}[i % 3]);
      weights += 1 / (truth.u * truth.u);
      sum += truth.value / (truth.u * truth.u);
      if (i % kTrueLabs + 1 < kTrueLabs) continue;
      if (has_summary())
        write_row({truth.point, words_.mean}, {{"", "", sum / weights, 1 / std::sqrt(weights)}});
      weights = sum = 0;
    }
  }

  void write_blocks() {
    const bool one_header = arrangement_ == Arrangement::titles_within;
    if (one_header) write_header({words_.lab}, {""}, units_below_);
    for (std::size_t i = 0; i < kTruths.size(); ++i) {
      if (i % kTrueLabs == 0) cells_.push_back({kTruths[i].point});
      if (i % kTrueLabs == 0 && !one_header) write_header({words_.lab}, {""}, units_below_);
      write_row({kTruths[i].lab}, {kTruths[i]});
    }
  }

  void write_wide() {
    const Texts points{kTruths.front().point, kTruths.back().point};
    const bool two_rows = arrangement_ == Arrangement::wide_two_rows;
    if (two_rows) {
      Texts& top = cells_.emplace_back(1 + 2 * headings().size());
      for (std::size_t p = 0; p < 2; ++p) top[1 + p * headings().size()] = points[p];
    }
    write_header({words_.lab}, two_rows ? Texts(2) : points, units_below_);
    for (std::size_t i = 0; i < kTrueLabs; ++i)
      write_row({kTruths[i].lab}, {kTruths[i], kTruths[i + kTrueLabs]});
    if (arrangement_ != Arrangement::transposed) return;
    Cells turned(cells_.front().size());
    for (const Texts& row : cells_) {
      for (std::size_t c = 0; c < row.size(); ++c) turned[c].push_back(row[c]);
    }
    cells_ = std::move(turned);
  }

  [[nodiscard]] std::string saved() const {
    if (saving_ == Saving::xlsx)
      return zipped(workbook_parts({{"Sheet1", sheet_data(cells_)}}), false);
    if (saving_ == Saving::ods) return ods_workbook(cells_);
    std::size_t width = 0;
    for (const Texts& row : cells_) width = std::max(width, row.size());
    std::string text;
    for (Texts row : cells_) {
      row.resize(width);
      if (saving_ == Saving::markdown) {
        const std::string rule =
            text.empty() ? "|" + jobs::join(Texts(width, "---"), "|") + "|\n" : "";
        text += "| " + jobs::join(row, " | ") + " |\n" + rule;
        continue;
      }
      for (std::string& cell : row) {
        if (saving_ == Saving::spaces) cell.append(50 - jobs::display_width(cell), ' ');
      }
      text +=
          jobs::join(row, std::array{",", ";", "\t", "", ""}[static_cast<std::size_t>(saving_)]) +
          '\n';
    }
    return text;
  }

  std::mt19937 random_;
  const Wording& words_ = kWordings[draw(kWordings.size())];
  Arrangement arrangement_ = static_cast<Arrangement>(draw(7));
  Form form_ = static_cast<Form>(draw(7));
  Saving saving_ = static_cast<Saving>(draw(7));
  bool milli_ = draw(2) == 0;
  bool brackets_ = draw(2) == 0;
  bool units_below_ = draw(3) == 0;
  bool titled_ = draw(3) == 0;
  bool remarks_ = draw(2) == 0;
  bool summary_ = draw(2) == 0;
  Cells cells_;
};

bool is_the_clean_table(const jobs::Table& table) {
  const Numbers u = standard_u(table);
  const Numbers values = numbers(table, "value");
  std::map<std::pair<std::string, std::string>, std::size_t> rows;
  for (std::size_t r = 0; r < u.size(); ++r) {
    rows[{table.cell(table.rows[r], "lab").text, table.cell(table.rows[r], "point").text}] = r;
  }
  return u.size() == kTruths.size() && std::ranges::all_of(kTruths, [&](const Truth& truth) {
           const auto row = rows.find({truth.lab, truth.point});
           return row != rows.end() && values[row->second] == truth.value &&
                  std::abs(u[row->second] / truth.u - 1) < 1e-9;
         });
}

// A message names the cause if it quotes a word that is not known, and says how to go on.
bool names_the_cause(const std::string& message) {
  const Wording& words = kWordings.back();
  return message.find(" --") != std::string::npos &&
         std::ranges::any_of(
             std::array{words.value, "Laajennettu", "Suhteellinen", "Tyyppi", words.mean,
                        words.point},
             [&](const char* word) { return message.find(word) != std::string::npos; });
}

TEST(AnyForm, GivesTheCleanTableOrAMessageThatNamesTheCause) {
  constexpr unsigned kTables = 600;
  for (unsigned seed = 0; seed < kTables; ++seed) {
    TableWriter writer(seed);
    const std::string bytes = writer.write();
    std::string shown = bytes.starts_with("PK") ? "" : jobs::replace_all(bytes, "          ", " ");
    for (const Texts& row : bytes.starts_with("PK") ? writer.cells() : Cells())
      shown += jobs::join(row, "¦") + '\n';
    Texts messages;
    bool clean = false;
    try {
      const jobs::Table table = results(bytes);
      clean = is_the_clean_table(table);
      for (const Warning& warning : table.warnings) messages.push_back(warning.text);
    } catch (const InputError& error) {
      messages.emplace_back(error.what());
    }
    const bool sound = writer.is_understood()
                           ? clean && messages.size() == (writer.has_summary() ? 1 : 0)
                           : clean || std::ranges::any_of(messages, names_the_cause);
    EXPECT_TRUE(sound) << "seed " << seed << (clean ? ", clean\n" : ", not clean\n") << shown
                       << jobs::join(messages, "\n");
  }
}

}  // namespace
}  // namespace gumshoe::testing
