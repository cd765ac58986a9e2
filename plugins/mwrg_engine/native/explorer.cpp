// The explorer, for Python. twin.py has the same in plain Python, and says what each part does.
#include "explorer.hpp"

#include <nanobind/ndarray.h>

#include "bytes.hpp"

namespace nb = nanobind;
using namespace mwrg;

namespace {

template <typename Entry>
using Column = nb::ndarray<Entry, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <typename Entry>
void gather(Column<const Entry> table, Column<const std::int32_t> places, Column<Entry> into) {
  if (into.size() != places.size()) throw nb::value_error("the columns differ in length");
  const auto size = static_cast<std::int64_t>(table.size());
  for (std::size_t i = 0, count = places.size(); i < count; ++i) {
    const std::int64_t place = places.data()[i];
    if (place < -size || place >= size) throw nb::index_error();
    into.data()[i] = table.data()[place < 0 ? place + size : place];
  }
}

Vertex checked(const Vertices& vertices, Vertex vertex) {
  if (vertex < 0 || static_cast<std::size_t>(vertex) >= vertices.size()) throw nb::index_error();
  return vertex;
}

Vertex checked_open(const Vertices& vertices, Vertex vertex) {
  if (vertices.kinds[checked(vertices, vertex)] != Kind::open) throw nb::value_error("not open");
  return vertex;
}

std::vector<Word> row_in(const Vertices& vertices, nb::handle data) {
  std::vector<Word> row = from_bytes<Word>(data);
  if (row.size() != vertices.table.words()) throw nb::value_error("the state has another size");
  return row;
}

nb::tuple stored(const Vertices& self) {
  return nb::make_tuple(self.table.words(), as_bytes(self.table.rows()), as_bytes(self.states),
                        as_bytes(self.chances), as_bytes(self.origins), as_bytes(self.kinds));
}

void restore(Vertices& self, const nb::tuple& parts) {
  const auto words = nb::cast<std::size_t>(parts[0]);
  new (&self) Vertices(words);
  const std::vector<Word> rows = from_bytes<Word>(parts[1]);
  for (std::size_t at = 0; at < rows.size(); at += words) self.table.add(&rows[at]);
  self.states = from_bytes<Vertices::State>(parts[2]);
  self.chances = from_bytes<Vertices::Chance>(parts[3]);
  self.origins = from_bytes<std::int32_t>(parts[4]);
  self.kinds = from_bytes<Kind>(parts[5]);
}

Vertex add_state(Vertices& self, nb::bytes state) {
  const std::vector<Word> row = row_in(self, state);
  return self.add(row.data(), self.table.hash(row.data()));
}

Vertex find_state(const Vertices& self, nb::bytes state) {
  const std::int32_t number = self.table.find(row_in(self, state).data());
  return number < 0 ? -1 : self.states[number].vertex;
}

nb::list chances_of(const Vertices& self, Vertex vertex) {
  const std::int32_t state = self.state_of(checked(self, vertex));
  nb::list found;
  for (std::size_t at = self.states[state].first_chance;
       at < self.chances.size() && self.chances[at].state == state; ++at) {
    found.append(self.chances[at].vertex);
  }
  return found;
}

std::int32_t chance_name(const Vertices& self, Vertex vertex) {
  return self.chances.at(~self.origins[checked(self, vertex)]).name;
}

void add_moves(Explorer& self, Vertex tail, bool is_player2, nb::list choices) {
  Moves moves;
  moves.is_player2 = is_player2;
  for (nb::handle choice : choices) {
    moves.add_choice(nb::cast<Tag>(choice[0]), nb::cast<std::int32_t>(choice[1]));
    for (nb::handle outcome : nb::object(choice[2])) {
      const std::vector<Word> row = row_in(self.vertices(), nb::object(outcome[0]));
      moves.add_outcome(nb::cast<Tag>(outcome[1]), row.data(), row.size());
    }
  }
  self.add(checked_open(self.vertices(), tail), moves);
}

nb::tuple take_edges(Explorer& self) {
  nb::tuple taken = nb::make_tuple(as_bytes(self.tails), as_bytes(self.heads), as_bytes(self.tags));
  for (auto* column : {&self.tails, &self.heads, &self.tags}) column->clear();
  return taken;
}

void make_explorer(Explorer* self, Vertices& vertices, Generator* generator, bool sorts_outcomes) {
  if (generator && generator->words != vertices.table.words()) {
    throw nb::value_error("the generator's states have another size");
  }
  new (self) Explorer(vertices, generator, sorts_outcomes);
}

}  // namespace

NB_MODULE(_explorer, module) {
  nb::set_leak_warnings(false);
  module.def("gather", gather<std::int64_t>, nb::arg().noconvert(), nb::arg(),
             nb::arg().noconvert());
  module.def("gather", gather<std::int32_t>, nb::arg().noconvert(), nb::arg(),
             nb::arg().noconvert());
  module.def("gather", gather<std::uint8_t>, nb::arg().noconvert(), nb::arg(),
             nb::arg().noconvert());

  nb::class_<Generator>(module, "Generator");

  nb::class_<Vertices>(module, "Vertices")
      .def(nb::init<std::size_t>())
      .def("__len__", &Vertices::size)
      .def("__getstate__", stored)
      .def("__setstate__", restore)
      .def("state_count", [](const Vertices& self) { return self.states.size(); })
      .def("add", add_state)
      .def("find", find_state)
      .def("state",
           [](const Vertices& self, Vertex vertex) {
             return as_bytes(self.row(checked(self, vertex)), self.table.words());
           })
      .def("kind",
           [](const Vertices& self, Vertex vertex) {
             return static_cast<int>(self.kinds[checked(self, vertex)]);
           })
      .def("kinds", [](const Vertices& self) { return as_bytes(self.kinds); })
      .def("chances_of", chances_of)
      .def("chance_name", chance_name)
      .def("put_states_first", [](Vertices& self) { return as_bytes(self.put_states_first()); });

  nb::class_<Explorer>(module, "Explorer")
      .def("__init__", make_explorer, nb::arg(), nb::arg().none(), nb::arg(),
           nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("expand",
           [](Explorer& self, Vertex vertex) {
             return self.expand(checked_open(self.vertices(), vertex));
           })
      .def("advance", &Explorer::advance)
      .def("add", add_moves)
      .def("take_edges", take_edges);
}
