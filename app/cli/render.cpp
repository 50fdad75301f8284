#include "core/synthesis/render.h"
#include "app/cli/commands.h"
#include "core/io/bank_file.h"
#include "core/io/wav_writer.h"

namespace ringdown::cli {

void addRender(CLI::App& program) {
    struct Request {
        std::string bank;
        std::string output;
    };
    const auto request = std::make_shared<Request>();
    CLI::App& command = *program.add_subcommand("render", "Play a bank into a WAV file.");
    command.add_option("BANK", request->bank, "A .ringdown file.")->required()->type_name("");
    command.add_option("-o,--output", request->output, "The WAV file to write.")->required()->type_name("OUT");
    command.callback([request] { writeWavFile(request->output, render(readBankFile(request->bank).bank)); });
}

} // namespace ringdown::cli
