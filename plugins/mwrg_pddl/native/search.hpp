// Chooses which states to expand, where there is one dimension. No answer rests on its choices.
//
// It probes depth first for a strategy within a budget, and learns bounds on the way back. Such
// bounds rise slowly around a cycle, so now and then it solves the explored part exactly.
#pragma once

#include "../../mwrg_engine/native/explorer.hpp"
#include "estimates.hpp"
#include "graph.hpp"
#include "successors.hpp"

namespace mwrg::planning {

class Search {
 public:
  // From now on, every state must be expanded by way of this. `faults` is -1 for any number.
  Search(Explorer& explorer, const Successors& successors, Estimates& estimates, const Task& task,
         Number faults)
      : explorer_(explorer),
        vertices_(explorer.vertices()),
        successors_(successors),
        estimates_(estimates),
        task_(task),
        truth_(task),
        counts_faults_(faults >= 0),
        layers_(std::max(faults, 0) + 1) {}

  void expand(Vertex vertex) {
    const std::size_t first = explorer_.tails.size();
    const auto first_new = static_cast<Node>(lower_.size());
    explorer_.expand(vertex);
    catch_up();
    for (std::size_t e = first; e < explorer_.tails.size(); ++e) {
      const Tag tag = explorer_.tags[e];
      const Number spent = counts_faults_ && successors_.is_faulty(tag);
      for (Number faults = 0; faults + spent < layers_; ++faults) {
        graph_.add(explorer_.tails[e] * layers_ + faults,
                   explorer_.heads[e] * layers_ + faults + spent, successors_.weight_of(tag));
      }
    }
    for (Node node = first_new; node < static_cast<Node>(lower_.size()); ++node) {
      if (graph_.is_chance[node]) back_up(node, kNever);
    }
    if (explorer_.tails.size() == first) std::fill_n(&lower_[vertex * layers_], layers_, kNever);
  }

  // Until there are this many vertices, or it is known whether the bound holds. With no bound,
  // which is -1, until the value is known.
  void run(std::size_t vertices, Cost bound) {
    catch_up();
    const auto is_settled = [&] {
      return lower_[0] >= upper_[0] || (bound >= 0 && (lower_[0] > bound || upper_[0] <= bound));
    };
    while (vertices_.size() < vertices) {
      graph_.solve(upper_, best_, task_);
      graph_.solve(lower_, best_, task_);
      if (is_settled()) return;
      expand_some_tips();
      effort_ = 8 * static_cast<std::int64_t>(graph_.edges.size());
      while (effort_ > 0 && vertices_.size() < vertices && !is_settled()) {
        probe(bound >= 0 ? bound : lower_[0], vertices);
      }
    }
  }

 private:
  struct Visit {
    Node node;
    Cost budget, former;
  };

  bool is_open(Node node) const {
    return vertices_.kinds[node / layers_] == Kind::open && lower_[node] < upper_[node];
  }

  void catch_up() {
    estimates_.catch_up();
    if (vertices_.size() > static_cast<std::size_t>(INT32_MAX / layers_)) throw std::bad_alloc();
    for (std::size_t vertex = lower_.size() / layers_; vertex < vertices_.size(); ++vertex) {
      const bool is_chance = vertices_.kinds[vertex] == Kind::chance;
      bool is_target = !is_chance && !estimates_.rows[vertex];
      if (is_target) {
        truth_.look_at(vertices_.row(vertex));
        is_target = truth_.holds(task_.goal);
      }
      for (Number faults = 0; faults < layers_; ++faults) {
        graph_.add_node(is_chance);
        lower_.push_back(estimates_.rows[vertex]);
        upper_.push_back(is_target ? 0 : kNever);
        budgets_.push_back(-1);
      }
    }
  }

  // Where the best strategy leaves the explored part, so that each round gets further.
  void expand_some_tips() {
    std::vector<Node> stack{0}, tips;
    std::vector<bool> is_seen(lower_.size());
    while (!stack.empty() && tips.size() < 8) {
      const Node node = stack.back();
      stack.pop_back();
      if (is_seen[node]) continue;
      is_seen[node] = true;
      if (is_open(node)) tips.push_back(node);
      for (Number e = graph_.first_out[node]; e != kNone; e = graph_.edges[e].next_out) {
        if (graph_.is_chance[node] || e == best_[node]) stack.push_back(graph_.edges[e].head);
      }
    }
    for (const Node node : tips) {
      if (is_open(node)) expand(node / layers_);
    }
  }

  void probe(Cost budget, std::size_t vertices) {
    enter(0, budget);
    while (!path_.empty()) {
      const Visit visit = path_.back();
      Number next = kNone;
      if (effort_ > 0 && vertices_.size() < vertices) {
        if (is_open(visit.node)) expand(visit.node / layers_);
        next = back_up(visit.node, visit.budget);
      }
      if (next != kNone) {
        enter(graph_.edges[next].head, visit.budget - graph_.edges[next].weight);
      } else {
        budgets_[visit.node] = visit.former;
        path_.pop_back();
      }
    }
  }

  void enter(Node node, Cost budget) {
    path_.push_back({node, budget, std::exchange(budgets_[node], budget)});
  }

  // Renews the node's bounds. If they leave the budget in doubt, it gives the edge to try next.
  Number back_up(Node node, Cost budget) {
    --effort_;
    if (graph_.first_out[node] == kNone) return kNone;
    const bool is_chance = graph_.is_chance[node];
    Cost lower = is_chance ? 0 : kNever, upper = lower;
    Number next = kNone;
    std::pair<Cost, Cost> best;
    for (Number e = graph_.first_out[node]; e != kNone; e = graph_.edges[e].next_out) {
      const Graph::Edge& edge = graph_.edges[e];
      const bool closes_free_cycle = !edge.weight && budgets_[edge.head] == budget;
      const Cost least = closes_free_cycle ? kNever : sum(edge.weight, lower_[edge.head]);
      const Cost most = sum(edge.weight, upper_[edge.head]);
      lower = is_chance ? std::max(lower, least) : std::min(lower, least);
      upper = is_chance ? std::max(upper, most) : std::min(upper, most);
      const std::pair<Cost, Cost> rank(is_chance ? -least : least, -edge.weight);
      if (most > budget && (next == kNone || rank <= best)) {
        best = rank;
        next = e;
      }
      --effort_;
      task_.spend(8);
    }
    lower_[node] = lower;
    upper_[node] = std::min(upper, upper_[node]);
    return lower > budget || upper_[node] <= budget ? kNone : next;
  }

  Explorer& explorer_;
  const Vertices& vertices_;
  const Successors& successors_;
  Estimates& estimates_;
  const Task& task_;
  Truth truth_;
  const bool counts_faults_;
  const Number layers_;  // Each vertex has a node for each number of faults so far.
  Graph graph_;
  std::vector<Cost> lower_, upper_;
  std::vector<Cost> budgets_;  // Of each node's latest visit on the path, or -1.
  std::vector<Number> best_;
  std::vector<Visit> path_;
  std::int64_t effort_ = 0;
};

}  // namespace mwrg::planning
