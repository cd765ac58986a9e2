// The module `mwrg_labels._kernel`. `_kernel.pyi` documents it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <numeric>
#include <stdexcept>

#include "python_numbers.hpp"
#include "search.hpp"
#include "table_packer.hpp"

namespace mwrg {
namespace {

template <class Value>
using Column = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Terms = std::vector<std::tuple<Column<std::int64_t>, std::int64_t, unsigned>>;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

nb::tuple measure(const Column<std::int64_t>& column) {
  const std::int64_t* values = column.data();
  const std::size_t size = column.size();
  std::int64_t divisor = 0;
  for (std::size_t at = 0; at < size && divisor != 1; ++at) {
    if (values[at] > 0 && (divisor == 0 || values[at] % divisor != 0))
      divisor = std::gcd(divisor, values[at]);
  }
  // Halves are summed apart, which cannot overflow and needs no carry.
  std::uint64_t low = 0, high = 0, all_bits = 0;
  for (std::size_t at = 0; at < size; ++at) {
    const auto value = static_cast<std::uint64_t>(values[at]);
    low += value & 0xffffffff;
    high += value >> 32;
    all_bits |= value;
  }
  require(all_bits >> 63 == 0, "a weight or a penalty is negative");
  return nb::make_tuple(divisor, to_python((Int128{high} << 32) + low));
}

// A view of the game that keeps its buffers alive.
class HeldGame {
 public:
  HeldGame(Column<std::int32_t> tails, Column<std::int32_t> heads, nb::bytes player2,
           nb::bytes targets, std::vector<Terms> weights, std::optional<Terms> penalties)
      : tails_(tails),
        heads_(heads),
        player2_(player2),
        targets_(targets),
        weights_(std::move(weights)),
        penalties_(std::move(penalties)) {
    require(player2.size() == targets.size() && !weights_.empty(), "the game is malformed");
    require(tails.size() + targets.size() < none / 2,
            "the game has 2^31 vertices and edges or more");
    view.vertex_count = static_cast<Vertex>(targets.size());
    view.edge_count = static_cast<Edge>(tails.size());
    view.tails = vertices(tails);
    view.heads = vertices(heads);
    view.is_player2 = static_cast<const std::uint8_t*>(player2.data());
    view.is_target = static_cast<const std::uint8_t*>(targets.data());
    for (const Terms& terms : weights_) view.weights.push_back(amounts(terms));
    if (penalties_) view.penalties = amounts(*penalties_);
  }

  Game view;

 private:
  const Vertex* vertices(const Column<std::int32_t>& column) const {
    require(column.size() == view.edge_count, "the edge columns differ in length");
    const auto* vertices = reinterpret_cast<const Vertex*>(column.data());
    Vertex unknown = 0;
    for (Edge edge = 0; edge < view.edge_count; ++edge)
      unknown |= vertices[edge] >= view.vertex_count;
    require(!unknown, "an edge has an end that is no vertex");
    return vertices;
  }

  Amounts amounts(const Terms& terms) const {
    Amounts result;
    for (const auto& [column, divisor, shift] : terms) {
      require(column.size() == view.edge_count, "the edge columns differ in length");
      result.terms.push_back({column.data(), divisor, shift});
    }
    return result;
  }

  Column<std::int32_t> tails_, heads_;
  nb::bytes player2_, targets_;
  std::vector<Terms> weights_;
  std::optional<Terms> penalties_;
};

// What a search found, whatever its type of number.
class Labels {
 public:
  virtual ~Labels() = default;
  virtual nb::bytes frontier(Vertex vertex, std::size_t at_most) const = 0;
  virtual nb::tuple point(Label label) const = 0;
  virtual std::optional<Label> cheapest(Vertex vertex, nb::sequence budget, Label before) = 0;

  bool complete = true;
  bool are_kept = false;
  std::uint64_t settled = 0;
};

template <class Number>
std::vector<Number> numbers_from(nb::sequence integers, std::size_t count) {
  std::vector<Number> numbers;
  for (nb::handle integer : integers) numbers.push_back(from_python<Number>(integer));
  require(numbers.size() == count, "a vector has the wrong number of dimensions");
  return numbers;
}

Watch watch_for(nb::handle should_stop) {
  using Clock = std::chrono::steady_clock;
  constexpr auto interval = std::chrono::milliseconds(10);
  return Watch([=, due = Clock::now() + interval](const Watch& current) mutable {
    if (Clock::now() < due) return;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (nb::bool_(should_stop(current.labels))) throw Stopped{};
    due = Clock::now() + interval;
  });
}

template <class Number>
class LabelsOf final : public Labels {
 public:
  LabelsOf(const Game& game, const Settings& settings, nb::sequence limits,
           nb::callable should_stop)
      : vertex_count_(game.vertex_count), table_(game.vertex_count, game.weights.size(), true) {
    const Request<Number> request{settings, game,
                                  numbers_from<Number>(limits, game.weights.size())};
    Watch watch = watch_for(should_stop);
    try {
      const nb::gil_scoped_release no_gil;
      search(request, table_, watch);
    } catch (const Stopped&) {
      complete = false;
    }
    settled = watch.labels;
    are_kept = settings.keep_labels || !table_.is_exact();
  }

  nb::bytes frontier(Vertex vertex, std::size_t at_most) const override {
    require(vertex < vertex_count_, "no such vertex");
    const std::vector<Label> labels = table_.frontier(vertex, at_most);
    return nb::bytes(labels.data(), labels.size() * sizeof(Label));
  }

  nb::tuple point(Label label) const override {
    require(label < table_.size(), "no such label");
    nb::list coordinates;
    for (std::size_t axis = 0; axis < table_.dimensions(); ++axis) {
      coordinates.append(to_python(table_.point(label)[axis]));
    }
    return nb::tuple(coordinates);
  }

  std::optional<Label> cheapest(Vertex vertex, nb::sequence budget, Label before) override {
    require(vertex < vertex_count_, "no such vertex");
    return table_.cheapest(vertex, numbers_from<Number>(budget, table_.dimensions()), before);
  }

 private:
  Vertex vertex_count_;
  LabelTable<Number> table_;
};

Labels* run_search(const HeldGame& held, nb::sequence limits, unsigned bits,
                   nb::callable should_stop, std::optional<Vertex> start, Until until,
                   bool keep_labels, std::uint32_t epsilon_parts, unsigned threads,
                   bool vector_instructions, Tactics tactics) {
  const Game& game = held.view;
  require(!start || *start < game.vertex_count, "no such vertex");
  require(epsilon_parts <= 1u << epsilon_bits, "epsilon is above 1");
  const Settings settings{start,
                          until,
                          keep_labels || !start,
                          epsilon_parts,
                          std::max(threads, 1u),
                          vector_instructions,
                          false,
                          tactics};
  if (game.weights.size() > most_array_dimensions) bits = std::max(bits, 64u);
  if (bits < 32) return new LabelsOf<std::int32_t>(game, settings, limits, should_stop);
  if (bits < 64) return new LabelsOf<std::int64_t>(game, settings, limits, should_stop);
  if (bits < 128) return new LabelsOf<Int128>(game, settings, limits, should_stop);
  return new LabelsOf<Natural>(game, settings, limits, should_stop);
}

template <class Number>
nb::object table_of(const Game& game, const Settings& settings, nb::sequence limits,
                    nb::callable should_stop, const std::vector<Digit>& digits) {
  const Request<Number> request{settings, game, numbers_from<Number>(limits, game.weights.size())};
  Watch watch = watch_for(should_stop);
  std::string packed;
  try {
    const nb::gil_scoped_release no_gil;
    TablePacker<Number> packer(game, digits, settings.threads);
    LabelTable<Number> table(game.vertex_count, game.weights.size(), true);
    table.sink = &packer;
    search(request, table, watch);
    packed = packer.finish(request, watch);
  } catch (const Stopped&) {
    return nb::none();
  }
  return nb::bytes(packed.data(), packed.size());
}

nb::object tabulate(
    const HeldGame& held, nb::sequence limits, unsigned bits, nb::callable should_stop,
    std::optional<Vertex> start, Until until, bool closed,
    const std::vector<std::tuple<std::size_t, unsigned, unsigned, std::int64_t>>& spelling,
    unsigned threads, bool vector_instructions) {
  const Game& game = held.view;
  require(!start || *start < game.vertex_count, "no such vertex");
  require(bits < 128 && !spelling.empty(), "the numbers are too large for a table");
  std::vector<Digit> digits;
  for (const auto& [axis, shift, width, factor] : spelling) {
    require(axis < game.weights.size() && shift < bits && width < 64, "no such digit");
    digits.push_back({axis, shift, width, factor});
  }
  const Settings settings{start, until, true, 0, std::max(threads, 1u), vector_instructions,
                          closed};
  if (game.weights.size() > most_array_dimensions) bits = std::max(bits, 64u);
  if (bits < 32) return table_of<std::int32_t>(game, settings, limits, should_stop, digits);
  if (bits < 64) return table_of<std::int64_t>(game, settings, limits, should_stop, digits);
  return table_of<Int128>(game, settings, limits, should_stop, digits);
}

}  // namespace
}  // namespace mwrg

NB_MODULE(_kernel, module) {
  using namespace mwrg;
  using namespace nb::literals;

  // Results that are still referred to when Python exits are no leak.
  nb::set_leak_warnings(false);
  module.attr("EPSILON_BITS") = epsilon_bits;
  module.def("measure", &measure);

  nb::enum_<Until>(module, "Until")
      .value("EXHAUSTED", Until::exhausted)
      .value("FIRST_LEVEL", Until::first_level)
      .value("FIRST_POINT", Until::first_point);

  nb::enum_<Tactics>(module, "Tactics")
      .value("USUAL", Tactics::usual)
      .value("HURRIED", Tactics::hurried)
      .value("MERGING", Tactics::merging);

  nb::class_<Labels>(module, "Labels")
      .def_ro("complete", &Labels::complete)
      .def_ro("are_kept", &Labels::are_kept)
      .def_ro("settled", &Labels::settled)
      .def("frontier", &Labels::frontier, "vertex"_a, "at_most"_a)
      .def("point", &Labels::point)
      .def("cheapest", &Labels::cheapest);

  nb::class_<HeldGame>(module, "Game")
      .def(nb::init<Column<std::int32_t>, Column<std::int32_t>, nb::bytes, nb::bytes,
                    std::vector<Terms>, std::optional<Terms>>(),
           "tails"_a, "heads"_a, "player2"_a, "targets"_a, "weights"_a, "penalties"_a.none())
      .def("search", &run_search, "limits"_a, "bits"_a, "should_stop"_a, "start"_a.none(),
           "until"_a, "keep_labels"_a, "epsilon_parts"_a, "threads"_a, "vector_instructions"_a,
           "tactics"_a = Tactics::usual)
      .def("tabulate", &tabulate, "limits"_a, "bits"_a, "should_stop"_a, "start"_a.none(),
           "until"_a, "closed"_a, "digits"_a, "threads"_a, "vector_instructions"_a);
}
