#pragma once

#include <string_view>
#include <vector>

namespace gumshoe::app::serve {

struct EmbeddedFile {
  std::string_view path;  ///< in the source tree
  std::string_view bytes;
};

/// app/serve/page/ and scenarios/. The build writes its definition.
std::vector<EmbeddedFile> embedded_files();

}  // namespace gumshoe::app::serve
