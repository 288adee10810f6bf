// LLVM's own pipelines are made for C++, and repeat their passes to peel off its layers. The
// lowering writes flat code that calls helpers which are optimised already, so one round of the
// passes that matter does as well. -O3 is LLVM's own.
#include "jit/pipeline.h"

#define COMBINE "instcombine<no-verify-fixpoint>"

// The helpers are inlined, and then their bodies are dropped.
#define INLINE_HELPERS "always-inline,elim-avail-extern,globaldce"

// Slots become registers, and the scales of Numbers constants where they can.
#define CLEAN "sroa,early-cse<memssa>,sccp,simplifycfg," COMBINE

#define SIMPLIFY                                                                                   \
    "jump-threading,correlated-propagation,simplifycfg,reassociate,constraint-elimination,"        \
    "loop-mssa(loop-instsimplify,loop-simplifycfg,licm<no-allowspeculation>,loop-rotate,licm,"     \
    "simple-loop-unswitch),"                                                                       \
    "simplifycfg," COMBINE ",loop(loop-idiom,indvars,loop-deletion,loop-unroll-full),"             \
    "gvn,sccp," COMBINE ",jump-threading,correlated-propagation,adce,dse,loop-mssa(licm),"         \
    "simplifycfg<hoist-common-insts;sink-common-insts>"

#define VECTORISE                                                                                  \
    "loop(loop-rotate),loop-vectorize,loop-load-elim," COMBINE                                     \
    ",simplifycfg<no-keep-loops>,slp-vectorizer,vector-combine,"                                   \
    "loop-unroll<O2;no-runtime;no-partial>," COMBINE ",loop-mssa(licm),loop-sink"

#define FINISH "div-rem-pairs,simplifycfg"

const char drafting_passes[] =
    INLINE_HELPERS ",function(sroa,early-cse,sccp,simplifycfg," COMBINE ")";

const char tidying_passes[] = "always-inline,function(sroa,early-cse,simplifycfg)";

// Every other function that is optimised is a statement of the script, and `noinline`.
static bool has_functions_to_inline(LLVMModuleRef module) {
    FOR_EACH_FUNCTION (function, module)
        if (is_to_be_optimised(function) && !has_attribute(function, attribute_kind("noinline")))
            return true;
    return false;
}

const char *choose_passes(Arena *arena, LLVMModuleRef module, int level) {
    if (level == 3)
        return INLINE_HELPERS ",default<O3>";
    const char *simplify = has_functions_to_inline(module)
                               ? "function(" CLEAN "),ipsccp,cgscc(inline,function(" CLEAN
                                 ",tailcallelim," SIMPLIFY "),function-attrs),deadargelim,globalopt"
                               : "function(" CLEAN "," SIMPLIFY ")";
    return arena_format(arena, INLINE_HELPERS ",%s,function(%s)", simplify,
                        level == 2 ? VECTORISE "," FINISH : FINISH);
}
