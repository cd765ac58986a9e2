// A search's labels and potentials, as the table of a `.proof` file. See docs/proofs.md.
#pragma once

#include <future>

#include "label_sink.hpp"
#include "packed_row.hpp"
#include "searches/distances.hpp"

namespace mwrg {

// One of the file's coordinates is `(number on the axis >> shift) % 2^bits * factor`.
struct Digit {
  std::size_t axis;
  unsigned shift;
  unsigned bits;
  std::int64_t factor;
};

template <class Number>
class TablePacker final : public LabelSink<Number> {
 public:
  TablePacker(const Game& game, std::vector<Digit> digits, unsigned threads)
      : LabelSink<Number>(game.weights.size()),
        game_(game),
        digits_(std::move(digits)),
        width_(digits_.size() + 1),
        label_(width_),
        rows_(game.vertex_count),
        last_(game.vertex_count * width_, 0),
        next_rank_(game.vertex_count),
        launch_(threads > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred),
        full_(game.weights.size()) {
    rank_vertices();
  }

  // The table, with the rows of the vertices that a play can reach within the limits.
  std::string finish(const Request<Number>& request, Watch& watch) {
    if (packing_.valid()) packing_.get();
    pack(this->batch_);
    const std::vector<bool> is_reached = reached(request);
    std::string table, head;
    std::size_t size = 0;
    for (const PackedRow& row : rows_) size += row.size() + 2 * width_ + 4;
    table.reserve(size);
    put_number(table, game_.vertex_count);
    for (Vertex vertex = 0; vertex < game_.vertex_count; ++vertex) {
      PackedRow row = std::move(rows_[vertex]);
      if (!is_reached[vertex]) {
        put_number(table, 0);
        continue;
      }
      row.tidy(digits_.size());
      head.clear();
      for (const Digit& digit : digits_)
        put_number(head, this->potentials.empty() ? 0 : spelt(potential(vertex), digit));
      put_number(head, row.rank);
      put_number(head, row.count);
      put_number(table, head.size() + row.size());
      table.append(head).append(row.bytes());
      watch.spend(1 + row.count);
    }
    return table;
  }

 private:
  using typename LabelSink<Number>::Batch;

  static std::int64_t spelt(const Number* point, const Digit& digit) {
    const auto low = static_cast<std::uint64_t>(point[digit.axis] >> digit.shift);
    return static_cast<std::int64_t>(low & ((std::uint64_t{1} << digit.bits) - 1)) * digit.factor;
  }

  const Number* potential(Vertex vertex) const { return &this->potentials[vertex * this->axes_]; }

  // The search fills the next batch while this one is packed.
  void flush() override {
    if (packing_.valid()) packing_.get();
    std::swap(this->batch_, full_);
    packing_ = std::async(launch_, [this] { pack(full_); });
  }

  void pack(Batch& batch) {
    const std::size_t size = std::exchange(batch.size, 0), dimensions = digits_.size();
    const std::size_t axes = this->axes_;
    const Vertex* vertices = batch.vertices.data();
    for (std::size_t at = 0; at < size; ++at) {
      if (at + 16 < size) {
        __builtin_prefetch(&rows_[vertices[at + 16]]);
        __builtin_prefetch(&last_[vertices[at + 16] * width_]);
      }
      PackedRow& row = rows_[vertices[at]];
      for (std::size_t place = 0; place < dimensions; ++place)
        label_[place] = spelt(&batch.coordinates[at * axes], digits_[place]);
      // Each label follows from earlier ones, so the order of settling is a rank.
      if (row.rank == 0) label_[dimensions] = ++next_rank_;
      row.add(label_.data(), &last_[vertices[at] * width_], dimensions);
    }
  }

  // Where free edges lead to no cycle of their kind, one rank serves all the labels of a vertex.
  void rank_vertices() {
    Array<Edge> unranked(game_.vertex_count, 0);
    std::vector<Edge> free;
    for (Edge edge = 0; edge < game_.edge_count; ++edge) {
      const auto is_zero = [&](const Amounts& axis) { return axis.at<Number>(edge) == 0; };
      if (game_.is_target[game_.tails[edge]]) continue;
      if (!std::all_of(game_.weights.begin(), game_.weights.end(), is_zero)) continue;
      free.push_back(edge);
      ++unranked[game_.tails[edge]];
    }
    const Rows<Vertex> tails(game_.vertex_count, [&](auto put) {
      for (const Edge edge : free) put(game_.heads[edge], [&] { return game_.tails[edge]; });
    });
    std::vector<Vertex> queue;
    for (Vertex vertex = 0; vertex < game_.vertex_count; ++vertex) {
      if (unranked[vertex] > 0) continue;
      rows_[vertex].rank = 1;
      queue.push_back(vertex);
    }
    // Ranks ascend along the queue, so a vertex's last head has the greatest.
    for (std::size_t at = 0; at < queue.size(); ++at) {
      for (const Vertex tail : tails[queue[at]]) {
        if (--unranked[tail] > 0) continue;
        rows_[tail].rank = rows_[queue[at]].rank + 1;
        queue.push_back(tail);
      }
    }
  }

  std::vector<bool> reached(const Request<Number>& request) const {
    std::vector<bool> is_reached(game_.vertex_count, !request.start);
    if (!request.start) return is_reached;
    const Rows<Exit> exits = exits_of(game_);
    std::vector<Vertex> queue{*request.start};
    is_reached[*request.start] = true;
    for (std::size_t at = 0; at < queue.size(); ++at) {
      for (const auto [edge, head] : exits[queue[at]]) {
        if (is_reached[head]) continue;
        if (!this->potentials.empty() && !std::equal(request.limits.begin(), request.limits.end(),
                                                     potential(head), std::greater_equal<>()))
          continue;
        is_reached[head] = true;
        queue.push_back(head);
      }
    }
    return is_reached;
  }

  // Apart from what the search writes.
  alignas(64) const Game& game_;
  const std::vector<Digit> digits_;
  const std::size_t width_;
  std::vector<std::int64_t> label_;
  Array<PackedRow> rows_;
  Array<std::int64_t> last_;
  std::int64_t next_rank_;
  const std::launch launch_;
  Batch full_;
  // Last, so that its thread ends before anything that it uses.
  std::future<void> packing_;
};

}  // namespace mwrg
