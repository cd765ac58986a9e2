// The inner loops of exploring a Python function. gathering.py says the same in Python.
#include <nanobind/nanobind.h>

#include <cmath>
#include <cstdint>
#include <vector>

namespace nb = nanobind;

namespace {

constexpr std::size_t moves_between_polls = 256;
constexpr std::int64_t exact_floats = 1'000'000'000'000'000;

template <class Number>
nb::bytes as_bytes(const std::vector<Number>& numbers) {
    return nb::bytes(numbers.data(), numbers.size() * sizeof(Number));
}

nb::object decimal_type() { return nb::module_::import_("decimal").attr("Decimal"); }

class Gatherer {
public:
    explicit Gatherer(nb::handle source)
        : source_(source),
          numbers_(nb::cast<nb::dict>(source.attr("numbers"))),
          actions_(nb::cast<nb::dict>(source.attr("actions"))),
          states_(nb::cast<nb::list>(source.attr("states"))),
          dimensions_(nb::cast<nb::tuple>(source.attr("dimensions"))),
          moves_(source.attr("moves")),
          first_edge_(nb::cast<std::size_t>(source.attr("edge_count"))),
          columns_(dimensions_.size() + 1) {}

    void expand(std::int32_t vertex) {
        nb::object found = moves_(states_[vertex]);
        nb::object moves = nb::steal(PyObject_GetIter(found.ptr()));
        if (!moves) {
            PyErr_Clear();
            moves = source_.attr("as_iterator")(vertex, found);
        }
        while (nb::object move = nb::steal(PyIter_Next(moves.ptr()))) {
            const bool is_plain = PyTuple_CheckExact(move.ptr()) && length(move) >= 2 && length(move) <= 5;
            add(vertex, is_plain ? move : source_.attr("as_tuple")(vertex, move));
            if (tails_.size() % moves_between_polls == 0) source_.attr("poll")();
        }
        if (PyErr_Occurred()) throw nb::python_error();
    }

    nb::tuple gathered() const {
        nb::list columns;
        for (const nb::list& column : columns_) columns.append(column);
        return nb::make_tuple(as_bytes(tails_), as_bytes(heads_), columns, faults_);
    }

private:
    static std::size_t length(nb::handle move) { return PyTuple_GET_SIZE(move.ptr()); }

    static nb::handle part(nb::handle move, std::size_t place) {
        return place < length(move) ? PyTuple_GET_ITEM(move.ptr(), place) : Py_None;
    }

    void add(std::int32_t vertex, nb::handle move) {
        const std::size_t edge = first_edge_ + tails_.size();
        if (!add_weight(part(move, 1))) add_weight(source_.attr("point")(vertex, move));
        columns_.back().append(part(move, 2).is_none() ? nb::handle(one_) : part(move, 2));
        if (!part(move, 3).is_none()) actions_[nb::int_(edge)] = nb::str(part(move, 3));
        if (!part(move, 4).is_none() && part(move, 4).ptr() != Py_False) {
            faults_[nb::int_(edge)] = part(move, 4);
        }
        heads_.push_back(number(part(move, 0)));
        tails_.push_back(vertex);
    }

    // False, with nothing added, unless it has one of the usual forms.
    bool add_weight(nb::handle weight) {
        PyObject* const given = weight.ptr();
        const std::size_t size = dimensions_.size();
        amounts_.clear();
        if (PyTuple_CheckExact(given) || PyList_CheckExact(given)) {
            for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(given); ++i) {
                amounts_.push_back(nb::borrow(PySequence_Fast_GET_ITEM(given, i)));
            }
        } else if (PyDict_CheckExact(given) && nb::len(weight) == size) {
            for (nb::handle name : dimensions_) {
                if (PyObject* amount = PyDict_GetItem(given, name.ptr())) amounts_.push_back(nb::borrow(amount));
            }
        } else if (PyLong_CheckExact(given) || PyFloat_CheckExact(given) || weight.type().is(decimal_)) {
            amounts_.push_back(nb::borrow(weight));
        }
        if (amounts_.size() != size) return false;
        for (std::size_t i = 0; i < size; ++i) columns_[i].append(amounts_[i]);
        return true;
    }

    std::int32_t number(nb::handle state) {
        PyObject* found = PyDict_SetDefault(numbers_.ptr(), state.ptr(), unused_.ptr());
        if (found == nullptr) {
            nb::python_error error;
            source_.attr("require_hashable")(state);
            throw error;
        }
        const auto vertex = nb::cast<std::int32_t>(nb::handle(found));
        if (found == unused_.ptr()) {
            states_.append(state);
            unused_ = nb::int_(states_.size());
        }
        return vertex;
    }

    nb::handle source_;
    nb::dict numbers_, actions_, faults_;
    nb::list states_;
    nb::tuple dimensions_;
    nb::object moves_;
    std::size_t first_edge_;
    std::vector<nb::list> columns_;
    nb::object one_ = nb::int_(1);
    nb::object unused_ = nb::int_(states_.size());
    nb::object decimal_ = decimal_type();
    std::vector<std::int32_t> tails_, heads_;
    std::vector<nb::object> amounts_;
};

nb::tuple gather(nb::handle source, nb::iterable vertices) {
    Gatherer gatherer(source);
    for (nb::handle vertex : vertices) gatherer.expand(nb::cast<std::int32_t>(vertex));
    return gatherer.gathered();
}

// The numbers times `scale`; or None, unless all are small integers, floats that print so, or
// decimals whose amounts are `known`.
nb::object scaled(nb::list numbers, std::int64_t scale, nb::dict known) {
    const nb::object decimal = decimal_type();
    const std::int64_t most = exact_floats / scale;
    std::vector<std::int64_t> amounts;
    amounts.reserve(numbers.size());
    for (nb::handle number : numbers) {
        if (PyLong_CheckExact(number.ptr())) {
            int overflow = 0;
            const std::int64_t amount = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
            if (amount < 0 || amount >= most) return nb::none();
            amounts.push_back(amount * scale);
        } else if (PyFloat_CheckExact(number.ptr())) {
            // Division rounds correctly, and no two decimals of 15 digits round to one float.
            // So a decimal that gives the float back is the one that the float prints as.
            const double given = PyFloat_AS_DOUBLE(number.ptr()), factor = static_cast<double>(scale);
            const double amount = std::round(given * factor);
            if (!(given >= 0 && given < static_cast<double>(most)) || amount / factor != given) return nb::none();
            amounts.push_back(static_cast<std::int64_t>(amount));
        } else {
            PyObject* amount = number.type().is(decimal) ? PyDict_GetItem(known.ptr(), number.ptr()) : nullptr;
            if (amount == nullptr) return nb::none();
            amounts.push_back(nb::cast<std::int64_t>(nb::handle(amount)));
        }
    }
    return as_bytes(amounts);
}

}  // namespace

NB_MODULE(_gathering, module) {
    module.def("gather", &gather);
    module.def("scaled", &scaled);
    module.attr("MOST_SCALE") = exact_floats;
}
