// What people run ella to learn: whether async beats lockstep and the baselines, like against like.
#pragma once

#include <map>
#include <string>

#include "ella/results/statistics.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

struct Answer {
  /// A line for each algorithm that ran under async, with each kind of kernel, order and start.
  Table table;
  /// How to read it.
  std::string key;
  /// One for each group of methods that ran the same code, and one if solutions differ much in size.
  Names notes{};
  /// How many of its lines async wins and loses.
  std::string score{};

  bool is_empty() const { return table.rows.empty(); }
  std::string text() const;
};

/// From the rows that are ok, and are whole solves on fresh reads.
Answer find_answer(const Rows& rows);

enum class Lead { async, rival, neither };
/// A lead counts if all of its interval is beyond 5%.
Lead lead_of(const MeanRatio& rival_over_async);

/// `clean` for whichever start that is to the algorithm.
std::string start_of(const Row& row);

/// Rows of one platform may be raced if they agree in this: the input, the start, the shape and the kind of kernel.
std::string race_input(const Row& row);

/// One method's rows on each input.
using ByInput = std::map<std::string, Rows>;

/// The times of the first and of the second, on each input that both have.
TimePairs times_on_shared_inputs(const ByInput& first, const ByInput& second);

/// The algorithm, schedule and kind of kernel, with the order and shape where those are not the usual ones. A row of
/// the kernel `tuned` that ran tracked code says nothing new beside one of the kernel `tracked`, and has the same name.
std::string name_of_code(const Row& row);
/// The same rules and kind of kernel, in lockstep.
Row lockstep_twin(Row row);

/// As "1.9 (1.8-2.0)".
std::string format_mean_ratio(const MeanRatio& ratio);

/// Recovery and staleness are other questions.
Rows whole_solves(const Rows& rows);

/// Sentences, each after a space, that say for which problems a smaller solution is better, and for which a larger.
std::string better_sizes(const Rows& rows);

}  // namespace ella::detail
