// Describes the code to debuggers in DWARF: a subprogram for each function, and a line for each
// instruction, which is that of its statement. The builder stamps the line on whatever it writes.
// Lines are the unit's, and become those of a file only as LLVM is given them.
// Without the option `debug_info`, nothing here does anything.
#include "ir/lower/debug.h"

#include <limits.h>
#include <llvm-c/DebugInfo.h>
#include <string.h>
#include <unistd.h>

enum { DWARF_VERSION = 4, DWARF_BOOLEAN = 2 };

typedef struct {
    LLVMValueRef function;
    unsigned line;
} Described;

struct DebugInfo {
    LLVMDIBuilderRef describer;
    const char *directory;
    LLVMMetadataRef source_file;
    ARRAY(Described) functions;
};

// LLVM gives the same node for the same path.
static LLVMMetadataRef file_at(const DebugInfo *debug, const char *path) {
    return LLVMDIBuilderCreateFile(debug->describer, path, strlen(path), debug->directory,
                                   strlen(debug->directory));
}

static void add_module_flag(Lowering *lowering, const char *name, unsigned value) {
    LLVMAddModuleFlag(lowering->module, LLVMModuleFlagBehaviorWarning, name, strlen(name),
                      LLVMValueAsMetadata(LLVMConstInt(lowering->half, value, false)));
}

void begin_debug_info(Lowering *lowering) {
    if (!lowering->options.debug_info)
        return;
    char directory[PATH_MAX];
    if (!getcwd(directory, sizeof directory))
        directory[0] = '\0';
    lowering->debug = NEW(lowering->arena, DebugInfo);
    lowering->debug->describer = LLVMCreateDIBuilder(lowering->module);
    lowering->debug->directory = arena_copy_text(lowering->arena, directory, strlen(directory));
    lowering->debug->source_file = file_at(lowering->debug, lowering->unit->path);
    // DWARF has no code for Uro, and every debugger knows C.
    LLVMDIBuilderCreateCompileUnit(lowering->debug->describer, LLVMDWARFSourceLanguageC,
                                   lowering->debug->source_file, "Uro", strlen("Uro"),
                                   lowering->options.optimise, "", 0, 0, "", 0,
                                   LLVMDWARFEmissionFull, 0, false, false, "", 0, "", 0);
    add_module_flag(lowering, "Dwarf Version", DWARF_VERSION);
    add_module_flag(lowering, "Debug Info Version", LLVMDebugMetadataVersion());
}

static unsigned line_of(const Lowering *lowering, Span span) {
    return (unsigned)(unit_site(lowering->unit, span) >> 32);
}

static void add_subprogram(Lowering *lowering, LLVMValueRef function, const char *name,
                           unsigned unit_line) {
    APPEND(lowering->arena, lowering->debug->functions, (Described){function, unit_line});
    FileLine place = unit_file_line(lowering->unit, unit_line);
    unsigned line = place.line;
    LLVMMetadataRef file = file_at(lowering->debug, place.path);
    LLVMMetadataRef type = LLVMDIBuilderCreateSubroutineType(lowering->debug->describer, file, NULL,
                                                             0, LLVMDIFlagZero);
    bool is_local = LLVMGetLinkage(function) == LLVMInternalLinkage;
    LLVMSetSubprogram(function, LLVMDIBuilderCreateFunction(lowering->debug->describer, file, name,
                                                            strlen(name), "", 0, file, line, type,
                                                            is_local, true, line, LLVMDIFlagZero,
                                                            lowering->options.optimise));
}

void describe_function(Lowering *lowering, LLVMValueRef function, const char *name, Span span) {
    if (lowering->debug)
        add_subprogram(lowering, function, name, line_of(lowering, span));
}

// A location has its file from its scope.
static LLVMMetadataRef new_location(Lowering *lowering, unsigned line, LLVMMetadataRef scope) {
    FileLine place = unit_file_line(lowering->unit, line);
    LLVMMetadataRef file = file_at(lowering->debug, place.path);
    if (line && file != LLVMDIScopeGetFile(scope))
        scope = LLVMDIBuilderCreateLexicalBlockFile(lowering->debug->describer, scope, file, 0);
    return LLVMDIBuilderCreateDebugLocation(lowering->llvm, place.line, 0, scope, NULL);
}

// For a line, gdb sets one breakpoint in each scope, so the two versions of a loop must not share
// one. A scope is kept only if it declares something.
static LLVMMetadataRef new_speculative_scope(Lowering *lowering, LLVMMetadataRef subprogram) {
    LLVMDIBuilderRef describer = lowering->debug->describer;
    LLVMMetadataRef file = LLVMDIScopeGetFile(subprogram);
    LLVMMetadataRef scope = LLVMDIBuilderCreateLexicalBlock(describer, subprogram, file, 0, 0);
    LLVMMetadataRef logic = LLVMDIBuilderCreateBasicType(describer, "Logic", strlen("Logic"),
                                                         CHAR_BIT, DWARF_BOOLEAN, LLVMDIFlagZero);
    LLVMDIBuilderCreateAutoVariable(describer, scope, "speculative_version",
                                    strlen("speculative_version"), file, 0, logic, true,
                                    LLVMDIFlagArtificial, 0);
    return scope;
}

static LLVMMetadataRef current_scope(Lowering *lowering) {
    Frame *frame = lowering->frame;
    LLVMMetadataRef subprogram = LLVMGetSubprogram(frame->function);
    if (frame->speculation.version != VERSION_SPECULATIVE)
        return subprogram;
    if (!frame->speculative_scope)
        frame->speculative_scope = new_speculative_scope(lowering, subprogram);
    return frame->speculative_scope;
}

void resume_line(Lowering *lowering) {
    if (!lowering->debug)
        return;
    const Frame *frame = lowering->frame;
    LLVMSetCurrentDebugLocation2(
        lowering->builder,
        frame ? new_location(lowering, frame->line, current_scope(lowering)) : NULL);
}

void set_line(Lowering *lowering, unsigned line) {
    lowering->frame->line = line;
    resume_line(lowering);
}

void mark_line(Lowering *lowering, const Node *node) {
    if (lowering->debug && node->kind != NODE_BLOCK)
        set_line(lowering, line_of(lowering, node->span));
}

void begin_lines(Lowering *lowering) {
    if (!lowering->debug)
        return;
    LLVMValueRef function = lowering->frame->function;
    size_t length;
    if (!LLVMGetSubprogram(function))
        add_subprogram(lowering, function, LLVMGetValueName2(function, &length), 0);
    int found = lowering->debug->functions.count - 1;
    while (found > 0 && lowering->debug->functions.items[found].function != function)
        found--;
    set_line(lowering, lowering->debug->functions.items[found].line);
}

// LLVM wants a place on each call that it may inline, and another builder may have written some.
static void place_calls(Lowering *lowering, LLVMValueRef function) {
    LLVMMetadataRef nowhere = new_location(lowering, 0, LLVMGetSubprogram(function));
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
         block = LLVMGetNextBasicBlock(block))
        for (LLVMValueRef each = LLVMGetFirstInstruction(block); each;
             each = LLVMGetNextInstruction(each))
            if (LLVMIsACallInst(each) && !LLVMInstructionGetDebugLoc(each))
                LLVMInstructionSetDebugLoc(each, nowhere);
}

void end_debug_info(Lowering *lowering) {
    if (!lowering->debug)
        return;
    for (LLVMValueRef function = LLVMGetFirstFunction(lowering->module); function;
         function = LLVMGetNextFunction(function))
        if (LLVMGetSubprogram(function))
            place_calls(lowering, function);
    LLVMDIBuilderFinalize(lowering->debug->describer);
    LLVMDisposeDIBuilder(lowering->debug->describer);
}
