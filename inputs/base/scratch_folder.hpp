#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {

/// A temporary folder that goes with this object.
class ScratchFolder {
 public:
  ScratchFolder() : path_((std::filesystem::temp_directory_path() / "ella-XXXXXX").string()) {
    if (mkdtemp(path_.data()) == nullptr) throw InputError(path_, "cannot make a temporary folder");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string file(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

}  // namespace ella::detail
