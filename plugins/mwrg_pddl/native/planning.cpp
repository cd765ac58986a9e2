// The native parts of the PDDL reader, for Python. States and columns go both ways as bytes.
#include <nanobind/nanobind.h>

#include "../../mwrg_engine/native/bytes.hpp"
#include "search.hpp"

namespace nb = nanobind;
using namespace mwrg;
using namespace mwrg::planning;

namespace {

std::vector<Word> state_in(std::size_t words, nb::bytes data) {
  if (data.size() != words * sizeof(Word)) throw nb::value_error("the state has another size");
  return from_bytes<Word>(data);
}

void make_task(Task* self, nb::bytes packed, nb::callable checkpoint) {
  new (self) Task(Packed(from_bytes<std::int64_t>(packed)), [checkpoint] { checkpoint(); });
}

nb::bytes targets(const Task& task, const Vertices& vertices, Vertex first, Vertex last) {
  if (first < 0 || static_cast<std::size_t>(last) > vertices.size()) throw nb::index_error();
  Truth truth(task);
  std::vector<std::uint8_t> marks;
  for (Vertex vertex = first; vertex < last; ++vertex) {
    truth.look_at(vertices.row(vertex));
    marks.push_back(truth.holds(task.goal));
  }
  return as_bytes(marks);
}

void make_successors(Successors* self, const Task& task, nb::bytes kept, nb::bytes watched,
                     nb::bytes twins) {
  new (self) Successors(task, state_in(task.words, kept),
                        state_in(watched.size() ? task.words : 0, watched),
                        Twins(Packed(from_bytes<std::int64_t>(twins))));
}

nb::bytes reduced(Successors& self, nb::bytes data) {
  std::vector<Word> state = state_in(self.words, data);
  self.reduce(state.data());
  return as_bytes(state);
}

template <typename Entry>
nb::bytes rest_of(const std::vector<Entry>& entries, std::size_t first) {
  if (first > entries.size()) throw nb::index_error();
  return as_bytes(entries.data() + first, entries.size() - first);
}

void make_landmarks(Landmarks* self, const Task& task, nb::bytes picks, Number most_cuts) {
  new (self) Landmarks(task, from_bytes<Number>(picks), most_cuts);
}

Cost estimate(Landmarks& self, nb::bytes state, Number dimension) {
  if (dimension < 0 || dimension >= self.task.dimensions) throw nb::index_error();
  return self.estimate(state_in(self.task.words, state).data(), dimension);
}

}  // namespace

NB_MODULE(_planning, module) {
  nb::module_::import_("mwrg_engine._explorer");

  nb::class_<Task>(module, "Task").def("__init__", make_task).def("targets", targets);

  nb::class_<Successors, Generator>(module, "Successors")
      .def("__init__", make_successors, nb::keep_alive<1, 2>())
      .def("reduced", reduced)
      .def("steps", [](const Successors& self, std::size_t first) {
        return rest_of(self.steps.rows(), first * self.steps.words());
      });

  nb::class_<Landmarks>(module, "Landmarks")
      .def("__init__", make_landmarks, nb::keep_alive<1, 2>())
      .def("estimate", estimate);

  nb::class_<Estimates>(module, "Estimates")
      .def(nb::init<Landmarks&, const Vertices&>(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("rest", [](Estimates& self, std::size_t first) {
        self.catch_up();
        return rest_of(self.rows, first);
      });

  nb::class_<Search>(module, "Search")
      .def(nb::init<Explorer&, const Successors&, Estimates&, const Task&, Number>(),
           nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("expand", &Search::expand)
      .def("run", &Search::run);
}
