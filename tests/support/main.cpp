#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include "lathe/runtime/process.hpp"

int main(int argc, char** argv) {
  lathe::tuneProcess();
  return Catch::Session().run(argc, argv);
}
