// The module `mwrg_packed._checker`. `_checker.pyi` documents it.
#include <string>

#include "check_table.hpp"
#include "graph.hpp"
#include "python.hpp"

namespace packed {
namespace {

nb::object first_doubt(const PythonGame& game, Buffer<std::uint8_t> bytes, bool ensures,
                       Buffer<Number> beyond, unsigned threads, nb::callable checkpoint) {
  return unless_doubted([&] {
    const Claim claim{ensures, Numbers(span(beyond).begin(), span(beyond).end())};
    std::size_t vertex;
    {
      const nb::gil_scoped_release no_gil;
      const Arena arena = arena_of(game);
      const Table table(view(bytes), arena.dimensions);
      vertex = TableCheck(arena, table, claim).run(threads, poller(checkpoint));
    }
    return nb::int_(vertex);
  });
}

nb::object worst_costs(const PythonGame& game, Buffer<Number> vertices, Buffer<Number> first,
                       Buffer<Number> edges, Buffer<Number> next) {
  return unless_doubted([&] {
    const Graph graph{span(vertices), span(first), span(edges), span(next)};
    return bytes_of(GraphCheck(arena_of(game), graph).run());
  });
}

nb::object part_ends(Buffer<std::uint8_t> bytes) {
  return unless_doubted([&] {
    Cursor cursor(view(bytes));
    Numbers ends(2 * cursor.count());
    for (std::size_t at = 0; at < ends.size(); at += 2) {
      const std::string_view part = cursor.part();
      ends[at] = part.data() - view(bytes).data();
      ends[at + 1] = ends[at] + static_cast<Number>(part.size());
    }
    require(cursor.at_end());
    return bytes_of(ends);
  });
}

nb::object read_row(Buffer<std::uint8_t> bytes, std::size_t dimensions) {
  return unless_doubted([&] {
    Row row;
    row.read(view(bytes), dimensions);
    row.numbers.insert(row.numbers.begin(), row.potential.begin(), row.potential.end());
    return bytes_of(row.numbers);
  });
}

nb::object read_column(Buffer<std::uint8_t> bytes) {
  return unless_doubted([&] {
    Numbers column;
    Number last = 0;
    for (Cursor cursor(view(bytes)); !cursor.at_end();)
      column.push_back(last = cursor.changed(last));
    return bytes_of(column);
  });
}

nb::object write_column(Buffer<Number> column) {
  return unless_doubted([&] {
    std::string bytes;
    Number last = 0;
    for (const Number number : span(column)) {
      Number rest = narrow(number) < last ? 2 * (last - number) - 1 : 2 * (number - last);
      for (last = number; rest > 127; rest >>= 7) bytes.push_back(static_cast<char>(rest | 128));
      bytes.push_back(static_cast<char>(rest));
    }
    return nb::bytes(bytes.data(), bytes.size());
  });
}

}  // namespace
}  // namespace packed

NB_MODULE(_checker, module) {
  module.def("first_doubt", &packed::first_doubt);
  module.def("worst_costs", &packed::worst_costs);
  module.def("part_ends", &packed::part_ends);
  module.def("read_row", &packed::read_row);
  module.def("read_column", &packed::read_column);
  module.def("write_column", &packed::write_column);
}
