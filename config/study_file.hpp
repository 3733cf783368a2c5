#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// An experiment file of any kind, with its overrides (KEY=VALUE) applied and its keys checked.
/// It hands out the settings of each point of its sweep. Everything here throws InputError.
class StudyFile {
 public:
  struct Settings {
    /// The point's settings, defaults included.
    Node root;
    /// The values of the sweep's keys.
    Value::Map parameters;
  };

  static StudyFile load(const std::string& path, const std::vector<std::string>& overrides = {});
  /// `name` stands for the file in errors, and other files are found relative to it.
  StudyFile(const std::string& content, const std::string& name,
            const std::vector<std::string>& overrides = {});
  /// The same for settings that a program has built. Errors give the path of the key.
  StudyFile(const Value& settings, const std::string& name,
            const std::vector<std::string>& overrides);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether the file has `network` in place of `ring`.
  [[nodiscard]] bool about_reliability() const { return about_reliability_; }
  [[nodiscard]] Value resolved() const { return value_of(resolved_); }
  /// The settings that are not at their defaults.
  [[nodiscard]] Value without_defaults() const;
  /// How the file and the overrides were understood, where their author may have meant otherwise.
  /// Each starts with its place.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  [[nodiscard]] std::size_t points() const { return points_; }
  /// The settings of one point. The last key of the sweep varies fastest.
  [[nodiscard]] Settings point(std::size_t index) const;
  /// Throws for an error in the points taken together, such as their total size.
  [[noreturn]] void refuse_sweep(std::string_view cause) const;

 private:
  /// Applies the overrides, checks the keys and takes the sweep apart.
  void settle(Node root, const std::vector<std::string>& overrides);

  std::string name_;
  bool about_reliability_ = false;
  std::vector<std::string> warnings_;
  Node base_;
  Node resolved_;
  std::vector<Node> axes_;
  std::size_t points_ = 1;
};

}  // namespace fddisim::config
