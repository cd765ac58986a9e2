// The generator for guarded commands, for commands/compiling.py, whose numbers it trusts.
#include "commands.hpp"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "bytes.hpp"
#include "vertices.hpp"

namespace nb = nanobind;
using namespace mwrg;

namespace {

using FieldRow = std::tuple<std::size_t, Word, Whole, Whole>;
using OutcomeRow =
    std::tuple<Expression, std::vector<std::tuple<std::size_t, Expression, Whole>>, Costs>;
using IndexRow = std::pair<std::size_t, std::vector<std::pair<Whole, Model::Numbers>>>;

void make(Commands* self, std::size_t words, const std::vector<FieldRow>& rows,
          std::size_t dimensions) {
  std::vector<Field> fields;
  for (const auto& [offset, mask, low, high] : rows) fields.push_back({offset, mask, low, high});
  new (self) Commands(words, std::move(fields), dimensions);
}

void configure(Commands& self, std::vector<bool> is_opponent, Expression player2, Costs costs,
               Whole unit, bool lets_writes_clash) {
  self.model.is_opponent = std::move(is_opponent);
  self.model.player2 = player2;
  self.model.state_costs = std::move(costs);
  self.model.unit = unit;
  self.model.lets_writes_clash = lets_writes_clash;
}

Expression add_node(Commands& self, int code, bool is_real, const std::vector<Expression>& parts,
                    Whole a, Whole b) {
  return self.model.evaluator.add(static_cast<Operation>(code), is_real, parts, a, b);
}

void add_rule(Commands& self, std::int32_t action, bool is_telling, std::int32_t player,
              std::size_t participants, Costs costs) {
  self.model.rules.push_back({action, is_telling, player, participants, std::move(costs)});
}

void add_command(Commands& self, std::size_t rule, std::size_t participant, Expression guard,
                 const std::vector<OutcomeRow>& rows) {
  Command command{rule, participant, guard, {}};
  for (const auto& [probability, assignments, costs] : rows) {
    command.outcomes.push_back({probability, {}, costs});
    for (const auto& [variable, value, level] : assignments) {
      command.outcomes.back().assignments.push_back({variable, value, level});
      self.model.has_levels |= level != 0;
    }
  }
  self.model.add(std::move(command));
}

void set_index(Commands& self, Model::Numbers always, const std::vector<IndexRow>& rows) {
  self.model.always = std::move(always);
  for (const auto& [variable, lists] : rows)
    self.model.where.push_back({variable, {lists.begin(), lists.end()}});
}

nb::bytes steps(const Commands& self, std::size_t first) {
  const RowTable& table = self.distribution.steps();
  first = std::min(first, table.size());
  return as_bytes(table.row(first), (table.size() - first) * table.words());
}

// The values from the vertex `first` on, a real one as two numbers. It stops early after a few
// milliseconds, or where Python is needed.
nb::bytes column(const Commands& self, Expression expression, const Vertices& vertices,
                 std::size_t first, std::size_t end) {
  if (end > vertices.size() || vertices.table.words() != self.words) throw nb::index_error();
  using Clock = std::chrono::steady_clock;
  const auto time = Clock::now() + std::chrono::milliseconds(5);
  const bool is_real = self.model.evaluator.is_real(expression);
  const std::ptrdiff_t variable = self.model.evaluator.variable(expression);
  std::vector<Whole> found, values(self.model.fields.size());
  try {
    for (std::size_t vertex = first; vertex < end; ++vertex) {
      const Word* state = vertices.row(static_cast<Vertex>(vertex));
      if (variable >= 0) {
        found.push_back(self.model.fields[variable].read(state));
        continue;
      }
      if ((vertex - first) % 16 == 15 && Clock::now() > time) break;
      self.model.unpack(state, values.data());
      const Rational value = self.model.evaluator.real(expression, values.data());
      found.push_back(value.above);
      if (is_real) found.push_back(value.below);
    }
  } catch (const Beyond&) {
  }
  return as_bytes(found);
}

}  // namespace

NB_MODULE(_commands, module) {
  nb::module_::import_("mwrg_engine._explorer");
  nb::class_<Commands, Generator>(module, "Commands")
      .def("__init__", make)
      .def("configure", configure)
      .def("add_node", add_node)
      .def("add_rule", add_rule)
      .def("add_command", add_command)
      .def("set_index", set_index)
      .def("steps", steps)
      .def("column", column);
}
