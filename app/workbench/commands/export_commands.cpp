#include "app/workbench/commands/menus.h"

#include "app/workbench/export/export_dialog.h"

#include <QMenu>

namespace ringdown {

void addExportCommands(Workbench& bench, QMenu* menu) {
    const Document& document = bench.document;
    const auto showDialog = [&bench, &document] {
        ExportSource source{document.bank(), std::nullopt, {document.path()}};
        if (document.recording())
            source.recording = document.recording()->tape();
        if (document.source())
            source.files.push_back(document.source()->path);
        auto* dialog = new ExportDialog(std::move(source), document.suggestedPath(""), &bench.window);
        QObject::connect(dialog, &ExportDialog::exported, &bench, &Workbench::report);
        dialog->open();
    };
    menu->addSeparator();
    const CommandInfo info{"export", ExportDialog::tr("&Export…"), ExportDialog::tr("Ctrl+Shift+E"),
                           ExportDialog::tr("Take the sound to a synthesizer, a sampler or a game"), "export"};
    bench.enableWhen(bench.addCommand(menu, info, showDialog), [&document] { return !document.bank().modes.empty(); });
}

} // namespace ringdown
