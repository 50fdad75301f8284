#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/base/text.h"

namespace {

constexpr int failure = 1;
constexpr int wrongUsage = 2;

int run(int argc, char** argv) {
    using namespace ringdown::cli;
    CLI::App program("Finds the modes of struck sounds, and plays them back.", "ringdown-cli");
    program.set_version_flag("--version", "ringdown-cli " + std::string(ringdown::version()));
    program.require_subcommand(0, 1);
    addInfo(program);
    addAnalyze(program);
    addRender(program);
    addExport(program);
    addTrack(program);
    addCompare(program);

    try {
        program.parse(argc, argv);
    } catch (const CLI::RuntimeError&) {
        return failure;
    } catch (const CLI::ParseError& error) {
        return program.exit(error) == 0 ? 0 : wrongUsage;
    }
    if (program.get_subcommands().empty()) {
        std::cerr << program.help();
        return wrongUsage;
    }
    return 0;
}

} // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const std::exception& error) {
        ringdown::cli::printError(error.what());
        return failure;
    }
}
