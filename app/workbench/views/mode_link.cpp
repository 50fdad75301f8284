#include "app/workbench/views/mode_link.h"

#include <QMenu>

namespace ringdown {

void linkModeView(Workbench& bench, ModeView* view) {
    Document& document = bench.document;
    QObject::connect(&document, &Document::changed, view, [view, &document] { view->setBank(document.sounding()); });
    QObject::connect(&document, &Document::selectionChanged, view,
                     [view, &document] { view->setSelection(document.selection()); });
    QObject::connect(&document, &Document::replaced, view, &Plot::showAll);
    QObject::connect(view, &ModeView::selectionRequested, &document, &Document::select);
    QObject::connect(view, &ModeView::moved, view,
                     [&bench](const ModeMove& move) { bench.edits.moveSelection(move, Document::Gesture::Continues); });
    QObject::connect(view, &ModeView::moveFinished, &document, &Document::endGesture);
    offerModeCommands(bench, view);
}

void offerModeCommands(Workbench& bench, QWidget* view) {
    view->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(view, &QWidget::customContextMenuRequested, view, [&bench, view](QPoint place) {
        QMenu menu(view);
        for (const char* name : {"playSelected", "switchModes", "soloModes", "", "copy", "paste", "deleteModes",
                                 "revertModes", "mergePairs"})
            if (*name)
                menu.addAction(bench.command(name));
            else
                menu.addSeparator();
        if (qobject_cast<Plot*>(view)) {
            menu.addSeparator();
            menu.addActions({bench.command("zoomAll"), bench.command("savePlot")});
        }
        menu.exec(view->mapToGlobal(place));
    });
}

} // namespace ringdown
