#include "jobs/read/table/consensus_builder.hpp"
#include "jobs/read/table/interpret.hpp"
#include "jobs/read/table/table.hpp"

namespace gumshoe::jobs {

Account results_account(const std::vector<Column>& extra, const TableOptions& options,
                        bool needs_u) {
  std::vector<Column> columns{{"lab", ColumnType::name, true},
                              {"value", ColumnType::number, true},
                              {"u", ColumnType::number, needs_u},
                              {"k"},
                              {"dof"},
                              {"point", ColumnType::name},
                              {"loop", ColumnType::name},
                              {"date", ColumnType::date},
                              {"include", ColumnType::flag}};
  columns.insert(columns.end(), extra.begin(), extra.end());
  return {std::move(columns), options, true};
}

Table read_results(const SourceFile& file, Reading& reading) {
  TableOptions& options = reading.account.options;
  std::optional<ConsensusBuilderFile> nist = read_consensus_builder(file, options.encoding);
  if (!nist) return reading.read(file);
  if (!options.cells.empty())
    refuse(file.name, 1, "a Consensus Builder file has no cells for --cell (the key 'cells')");
  // The format fixes what the other settings would decide.
  options = {.decimal = DecimalMark::point,
             .skip_rows = options.skip_rows,
             .keep_rows = options.keep_rows};
  Table table = reading.interpret(std::move(nist->grid));
  table.unit = nist->unit;
  table.coverage = nist->coverage;
  return table;
}

Table read_results_table(const SourceFile& file, const std::vector<Column>& extra,
                         const TableOptions& options, bool needs_u) {
  Reading reading{results_account(extra, options, needs_u)};
  return read_results(file, reading);
}

}  // namespace gumshoe::jobs
