// One simulated comparison in every arrangement, with names that are also units, numbers or the
// words of a heading. Each result must stay with its laboratory and its point.

#include <fmt/core.h>

#include <map>
#include <random>

#include "tests/jobs/table/reading.hpp"

namespace gumshoe::testing {
namespace {

using Lines = std::vector<Texts>;
using Figures = std::map<std::pair<std::string, std::string>, Texts>;  // by laboratory and point

struct Headings {
  std::string lab;
  std::string point;
  Texts quantities;  // the value and its uncertainty
  double per_u;      // the figure that stands for u = 1
};

const Lines kLabNames{{"PTB", "NPL", "LNE"},
                      {"L01", "L02", "L03"},
                      {"Lab 1", "Lab 2", "Lab 3"},
                      {"A", "B", "C", "D"},
                      {"NMIJ/AIST", "A*STAR", "TÜBİTAK UME"},
                      {"NPL (UK)", "PTB (DE)", "VSL (NL)"}};
const Lines kPointNames{{"10 V", "20 V"},
                        {"K", "Ca", "Mg"},
                        {"CO", "NO", "SO2"},
                        {"Level 1", "Level 2"},
                        {"633 nm", "1064 nm"},
                        {"Sample A", "Sample B"},
                        {"-20 °C", "0 °C", "50 °C"},
                        {"120 V, 5 A, PF 1", "120 V, 5 A, PF 0.5"}};
const std::vector<Headings> kHeadings{
    {"Lab", "Point", {"Value", "u"}, 1},
    {"NMI", "Nominal", {"x / mV", "U (k=2) / mV"}, 2},
    {"Labor", "Messpunkt", {"Messwert [g]", "Standardunsicherheit [mg]"}, 1000},
    {"Institute", "Measurand", {"Mean", "Expanded uncertainty, k=2"}, 2}};

Texts operator+(Texts a, const Texts& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

// Names down the rows, and names across the columns: laboratories and points, either way round.
struct Crossing {
  Texts down;
  Texts across;
  std::string down_heading;
  std::string across_heading;
  Texts quantities;
  Figures figures;  // by the name down, and the name across

  [[nodiscard]] Texts row(const std::string& name, std::size_t quantity) const {
    Texts cells;
    for (const std::string& other : across) cells.push_back(figures.at({name, other})[quantity]);
    return cells;
  }

  [[nodiscard]] Lines with_pairs(Lines header) const {
    for (const std::string& name : down) {
      header.push_back({name});
      for (const std::string& other : across)
        header.back() = header.back() + figures.at({name, other});
    }
    return header;
  }

  [[nodiscard]] Lines wide() const {
    Lines header{{down_heading}, {""}};
    for (const std::string& name : across)
      header = {header[0] + Texts{name, ""}, header[1] + quantities};
    return with_pairs(header);
  }

  [[nodiscard]] Lines wide_in_one_row(const char* form) const {
    Texts header{down_heading};
    for (const std::string& name : across) {
      for (const std::string& quantity : quantities)
        header.push_back(fmt::format(fmt::runtime(form), quantity, name));
    }
    return with_pairs({header});
  }

  [[nodiscard]] Lines by_quantity() const {
    const Texts gap(across.size() - 1);
    Lines lines{Texts{"", quantities[0]} + gap + Texts{quantities[1]},
                Texts{down_heading} + across + across};
    for (const std::string& name : down) lines.push_back(Texts{name} + row(name, 0) + row(name, 1));
    return lines;
  }

  [[nodiscard]] Lines quantity_rows() const {
    Lines lines{Texts{"Quantity", down_heading} + across};
    for (std::size_t q = 0; q < quantities.size(); ++q) {
      for (const std::string& name : down)
        lines.push_back(Texts{quantities[q], name} + row(name, q));
    }
    return lines;
  }

  enum class Title { above_each_header, under_one_header, in_the_corner };
  [[nodiscard]] Lines stacked(Title title) const {
    const Texts header = Texts{down_heading} + quantities;
    Lines lines(title == Title::under_one_header ? 1 : 0, header);
    for (const std::string& other : across) {
      lines.push_back(title == Title::in_the_corner ? Texts{other} + quantities : Texts{other});
      if (title == Title::above_each_header) lines.push_back(header);
      for (const std::string& name : down) lines.push_back(Texts{name} + figures.at({name, other}));
    }
    return lines;
  }

  [[nodiscard]] Lines stacked_and_turned() const {
    Lines lines;
    for (const std::string& name : down) {
      lines.insert(lines.end(), {{name},
                                 Texts{across_heading} + across,
                                 Texts{quantities[0]} + row(name, 0),
                                 Texts{quantities[1]} + row(name, 1),
                                 {}});
    }
    return lines;
  }

  [[nodiscard]] Lines side_by_side() const {
    Lines lines(2 + down.size());
    for (const std::string& other : across) {
      lines[0] = lines[0] + Texts{other, "", "", ""};
      lines[1] = lines[1] + Texts{down_heading} + quantities + Texts{""};
      for (std::size_t r = 0; r < down.size(); ++r)
        lines[2 + r] = lines[2 + r] + Texts{down[r]} + figures.at({down[r], other}) + Texts{""};
    }
    return lines;
  }
};

std::vector<Lines> arrangements(const Crossing& labs_down, const Crossing& points_down) {
  using enum Crossing::Title;
  std::vector<Lines> all{labs_down.by_quantity(), labs_down.stacked(in_the_corner),
                         labs_down.side_by_side(), points_down.stacked_and_turned()};
  for (const Crossing* each : {&labs_down, &points_down}) {
    all.insert(all.end(), {each->wide(), each->quantity_rows(), each->stacked(above_each_header),
                           each->stacked(under_one_header)});
    for (const char* form : {"{0} {1}", "{1}: {0}", "{0} ({1})", "{0}_{1}"})
      all.push_back(each->wide_in_one_row(form));
  }
  return all;
}

std::string as_csv(const Lines& lines) {
  std::string text;
  for (const Texts& line : lines) {
    for (std::size_t c = 0; c < line.size(); ++c) {
      text += c > 0 ? "," : "";
      text += line[c].find(',') != std::string::npos ? '"' + line[c] + '"' : line[c];
    }
    text += '\n';
  }
  return text;
}

Figures figures_in(const jobs::Table& table) {
  Figures read;
  const Numbers u = standard_u(table);
  for (std::size_t r = 0; r < u.size(); ++r) {
    const jobs::Row& row = table.rows[r];
    Texts& cells = read[{table.cell(row, "lab").text, table.cell(row, "point").text}];
    cells = cells + Texts{fmt::format("{:.3f}", table.cell(row, "value").number.value),
                          fmt::format("{:.3f}", u[r])};
  }
  return read;
}

TEST(AnyArrangement, KeepsEachResultWithItsLaboratoryAndItsPoint) {
  std::mt19937 random(1);
  for (std::size_t round = 0; round < 2 * kPointNames.size(); ++round) {
    const Texts& labs = kLabNames[round % kLabNames.size()];
    const Texts& points = kPointNames[round % kPointNames.size()];
    const Headings& words = kHeadings[random() % kHeadings.size()];
    const bool has_gap = random() % 3 == 0;
    Crossing labs_down{labs, points, words.lab, words.point, words.quantities};
    Crossing points_down{points, labs, words.point, words.lab, words.quantities};
    Figures truth;
    for (const std::string& lab : labs) {
      for (std::size_t p = 0; p < points.size(); ++p) {
        const double u = std::uniform_int_distribution(30, 80)(random) / 1000.0;
        const std::string value = fmt::format(
            "{:.3f}", std::normal_distribution(10.0 * static_cast<double>(p + 1), u)(random));
        const bool missing = has_gap && lab == labs[1] && p == 1;
        if (!missing) truth[{lab, points[p]}] = {value, fmt::format("{:.3f}", u)};
        labs_down.figures[{lab, points[p]}] = points_down.figures[{points[p], lab}] =
            missing ? Texts(2) : Texts{value, fmt::format("{:.3g}", words.per_u * u)};
      }
    }
    for (const Lines& lines : arrangements(labs_down, points_down)) {
      const std::string text = as_csv(lines);
      SCOPED_TRACE(text);
      ASSERT_EQ(refusal(text), "nothing was refused");
      const jobs::Table table = results(text);
      ASSERT_EQ(figures_in(table), truth);
      ASSERT_EQ(table.warnings.size(), has_gap ? 1 : 0) << says(table.warnings, "?").message();
    }
  }
}

}  // namespace
}  // namespace gumshoe::testing
