#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/kinds/address.hpp"
#include "jobs/report/csv/csv.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

Setting document_of(const std::string& text) {
  std::vector<std::string> notes;
  return read_document({"s.toml", text}, notes);
}

TEST(Document, KeepsOrderLinesAndPrintedDigits) {
  const Setting document = document_of(
      "z = 0.050 # ρ = \"\nρ = { \"é\" = 1.20e-6, a = [1_000, −2.0,\n3] }\n[b.δ]\nday = "
      "1970-01-11\nt = '''x\n# −'''\n");
  EXPECT_EQ(document.entries()[0].key, "z");
  EXPECT_DOUBLE_EQ(document.at("z").printed.last_digit, 0.001);
  EXPECT_DOUBLE_EQ(document.at("ρ").entries()[0].printed.last_digit, 1e-8);
  const std::vector<Setting>& list = document.at("ρ").at("a").items();
  EXPECT_EQ(list[0].typed, "1000");
  EXPECT_EQ(list[1].number(), -2);
  EXPECT_DOUBLE_EQ(list[1].printed.last_digit, 0.1);
  EXPECT_EQ(list[2].place(), "s.toml:3: ρ.a[2]");
  EXPECT_EQ(document.at("b").at("δ").at("day").date(), 10);
  EXPECT_EQ(document.at("b").at("δ").at("t").text(), "x\n# −");
}

TEST(Document, RefusesWhatIsNotToml) {
  std::string deep;
  for (int part = 0; part < 100'000; ++part) deep += "a.";
  for (const std::string& text :
       {deep + "a = 1", "[" + deep + "a]", "a = " + std::string(100'000, '['),
        std::string("a = “x”"), std::string("a = 1\na = 2"), std::string("a = { b = 1,\n c = 2 }"),
        std::string("a = 12:00:00")}) {
    EXPECT_THROW(document_of(text), InputError) << text.substr(0, 20);
  }
}

TEST(Context, VariesEachMeasuredNumberWithinItsLastDigit) {
  const Setting document = document_of("a = 1.20\nb = 1.20\nnil = 0\nwidth = 0.0");
  engine::GumOnlySimulator simulator({});
  const Files source;
  DataFiles files(source, "");
  Context context(simulator, files);
  EXPECT_EQ(context.measured(document.at("a")), 1.2);
  const Exclusions none;
  constexpr int kDraws = 10'000;
  double squares = 0;
  double products = 0;
  for (int draw = 0; draw < kDraws; ++draw) {
    context.vary(draw, none);
    const double a = (context.measured(document.at("a")) - 1.2) / 0.005;
    const double b = (context.measured(document.at("b")) - 1.2) / 0.005;
    ASSERT_LE(std::abs(a), 1 + 1e-12);
    ASSERT_EQ(context.measured(document.at("a")), context.measured(document.at("a")));
    ASSERT_EQ(context.measured(document.at("nil")), 0);
    ASSERT_GE(context.measured_width(document.at("width")), 0);
    squares += a * a / kDraws;
    products += a * b / kDraws;
  }
  // On ±1, a² has the variance 4/45 and a·b has 1/9.
  EXPECT_NEAR(squares, 1.0 / 3, 4.5 * std::sqrt(4.0 / 45 / kDraws));
  EXPECT_NEAR(products, 0, 4.5 * std::sqrt(1.0 / 9 / kDraws));

  const Exclusions frozen = {{"10 V", {"A"}}};
  context.vary(0, frozen);
  EXPECT_EQ(context.settle_exclusions("10 V", {"B"}), frozen.at("10 V"));
  EXPECT_EQ(context.exclusions().at("10 V"), std::vector<std::string>{"B"});
}

TEST(Address, FindsFiguresByScopeAndPath) {
  const Json result = Json::parse(R"({"points": [{"name": "other"}, {"name": "1.5 V",
      "references": [{"loop": "A", "gum": {"u": 1}}, {"loop": "B", "gum": {"u": 2}}],
      "labs": [{"lab": "P", "en": 3}, {"lab": "Q", "en": 4, "mc": {"ends": [5, 6], "se": {"ends": [7, 8]}}}],
      "pairs": [{"a": "P", "b": "Q", "d": 9, "d_se": 10}, {"a": "Q", "b": "P", "d": -9}]}]})");
  const auto at = [&](Scope scope, const std::string& figure) {
    scope.emplace("point", "1.5 V");
    const Located found = locate(result, Address(scope, figure, {}));
    if (found.value == nullptr) return found.problem;
    return found.value->dump() + (found.se != nullptr ? " ± " + found.se->dump() : "");
  };
  EXPECT_EQ(at({{"loop", "B"}}, "gum.u"), "2");
  EXPECT_EQ(at({{"lab", "Q"}}, "en"), "4");
  EXPECT_EQ(at({{"lab", "Q"}}, "mc.ends[1]"), "6 ± 8");
  EXPECT_EQ(at({}, "labs[P].en"), "3");
  EXPECT_EQ(at({}, "pairs[P, Q].d"), "9 ± 10");
  EXPECT_EQ(at({}, "pairs[Q,P].d"), "-9");
  EXPECT_EQ(at({}, "gum.u"), "'references' has 2 entries: say which");
  EXPECT_EQ(at({{"lab", "P"}}, "pairs[0].d"), "it does not belong to any 'lab'");
  EXPECT_TRUE(at({{"point", "1.5V"}}, "gum.u").ends_with("Did you mean '1.5 V'?"));
  for (const char* path : {"", ".a", "a.", "a[", "a[]", "a[0]b", "a]"}) {
    EXPECT_THROW(split_path(path, {}), InputError) << path;
  }
}

TEST(Json, AMisspeltPathFailsInTheTests) {
  const Json result = Json::parse(R"({"gum": {"value": 1, "u": null}})");
  EXPECT_EQ(number_at(result, "gum.value"), 1);
  EXPECT_EQ(number_at(result, "gum.u"), std::nullopt);
  EXPECT_EQ(text_at(result, "unit"), "");
  EXPECT_THROW(number_at(result, "gum.valeu"), std::logic_error);
  EXPECT_THROW(number_at(result, "value"), std::logic_error);
}

TEST(Rounding, GoesDownToTheLastDigitOfTheUncertainty) {
  EXPECT_EQ(Rounding(0.0002)(10000.00123), "10000.00123");
  EXPECT_EQ(Rounding(0.0996)(1.2345), "1.23");
  EXPECT_EQ(Rounding(0.054, 3)(1.234), "1.2340");
  EXPECT_EQ(Rounding(0.5)(-0.001), "0.00");
  EXPECT_EQ(Rounding(1234.0)(56789.0), "56800");
  EXPECT_EQ(Rounding(8.4e-37)(6.62607e-34), "6.6261e-34");
  EXPECT_EQ(Rounding(1.2e-20)(9.9999e-19), "1.000e-18");
  EXPECT_EQ(Rounding(1.2e-20)(7e-22), "1e-21");
  EXPECT_EQ(Rounding(1.2e-20)(1e-30), "0");
  EXPECT_EQ(Rounding(2.5e15)(6.02214076e23), "6.022140760e+23");
  EXPECT_EQ(Rounding(1.1e-10)(1.00000000025), "1.00000000025");
  EXPECT_EQ(Rounding(0.0)(0.1 + 0.2), "0.3");
  EXPECT_EQ(Rounding(1.0)(std::nullopt), "–");
  EXPECT_EQ(probability_text(0.242714, 0.000431), "0.243 (0.24271 ± 0.00043)");
  EXPECT_EQ(dof_text(16.74) + dof_text(4.0) + dof_text(std::nullopt), "16.74∞");
  EXPECT_EQ(count_text(12345678), "12 345 678");
}

TEST(TextTable, AlignsByTerminalColumns) {
  TextTable table("lr");
  table.add({"ρ", "1"});
  table.add({"a\nb", "22"});
  EXPECT_EQ(table.text(0).terminal(), "ρ     1\na b  22\n");
}

TEST(Csv, NamesStayTextAndNumbersStayNumbers) {
  const CsvTable table{
      "t", {"lab", "d"}, {{"=SUM(A1)", -1.5}, {" @x", {}}, {"a,\"b\"", 1e-7}, {"x;=1", 0.1}}};
  EXPECT_EQ(csv_text(table), "lab,d\n'=SUM(A1),-1.5\n' @x,\n\"a,\"\"b\"\"\",1e-07\n\"x;=1\",0.1\n");
}

}  // namespace
}  // namespace gumshoe::jobs
