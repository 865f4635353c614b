// The lists are those of GCC 12 to 16 and Clang 22, merged: a command is read before its compiler
// is known, and where both have an option they agree on its value. tests/unit/test_spellings.c
// compares them with the installed compilers.
#include "rewrite/command/option_table.h"

#include "rewrite/base/map.h"

#include <string.h>

// Options that differ only in their names, which are separated by single spaces.
typedef struct {
    ValueForm form;
    const char *names;
    OptionKind kind;
    OptionEffect effect;
} Group;

// Those that humigrate follows itself.
static const Group FOLLOWED[] = {
    {VALUE_EITHER, "-o", OPTION_OUTPUT},
    {VALUE_NONE, "-c -S -fsyntax-only --precompile", OPTION_COMPILE},
    {VALUE_NONE, "-E -M -MM", OPTION_PREPROCESS},
    {VALUE_EITHER, "-x", OPTION_LANGUAGE},
    {VALUE_JOINED, "-std=", OPTION_STANDARD},
    {VALUE_NONE, "-ansi", OPTION_STANDARD},
    {VALUE_LONG, "--config", OPTION_CONFIGURATION},
    {VALUE_EITHER, "-D", OPTION_DEFINE},
    {VALUE_EITHER, "-U", OPTION_UNDEFINE},
    {VALUE_EITHER, "-iquote", OPTION_QUOTE_FOLDER},
    {VALUE_EITHER, "-I", OPTION_INCLUDE_FOLDER},
    {VALUE_EITHER, "-iprefix", OPTION_PREFIX},
    {VALUE_EITHER, "-iwithprefixbefore", OPTION_PREFIXED_INCLUDE_FOLDER},
    {VALUE_EITHER, "-iwithprefix", OPTION_PREFIXED_FOLDER},
    {VALUE_EITHER, "-isystem", OPTION_SYSTEM_FOLDER},
    {VALUE_EITHER, "-iwithsysroot", OPTION_SYSROOT_FOLDER},
    {VALUE_SEPARATE, "-c-isystem", OPTION_C_FOLDER},
    {VALUE_EITHER, "-cxx-isystem", OPTION_CXX_FOLDER},
    {VALUE_SEPARATE, "-internal-isystem -internal-externc-isystem", OPTION_INTERNAL_FOLDER},
    {VALUE_EITHER, "-idirafter", OPTION_AFTER_FOLDER},
    {VALUE_EITHER, "-include", OPTION_FORCED_INCLUDE},
    {VALUE_EITHER, "-imacros", OPTION_FORCED_MACROS},
    {VALUE_SEPARATE, "-include-pch", OPTION_PRECOMPILED_HEADER},
    {VALUE_EITHER, "-isysroot", OPTION_SYSROOT, EFFECT_PROBED_PATH},
    {VALUE_LONG, "--sysroot", OPTION_SYSROOT, EFFECT_PROBED_PATH},
    {VALUE_LONG, "--target", OPTION_TARGET, EFFECT_PROBED},
    {VALUE_JOINED, "-finput-charset=", OPTION_CHARSET},
    {VALUE_NONE, "-MD -MMD", OPTION_DEPFILE_WANTED},
    {VALUE_EITHER, "-MF", OPTION_DEPFILE_PATH},
    {VALUE_EITHER, "-MT -MQ -MJ", OPTION_DEPFILE_DETAIL},
    {VALUE_NONE, "-MP", OPTION_DEPFILE_DETAIL},
    {0},
};

// Any -f switch that is not listed elsewhere is probed, so the compiler has the last word on those
// of its later versions too. With a value it must be listed, because that could name a program.
static const Group CONSEQUENTIAL[] = {
    {VALUE_NONE,
     "-nostdinc -nostdinc++ -nostdlibinc -nobuiltininc -ibuiltininc -undef -pthread -pthreads "
     "-no-pthread -posix -pedantic -pedantic-errors -Wpedantic -Wno-pedantic -Werror=pedantic "
     "-Wvla -Wno-vla -Werror=vla -Wdeprecated -Wno-deprecated -coverage -pg "
     "-regcall4 --no-default-config -no-canonical-prefixes --no-sysroot-suffix --analyze "
     "-cl-fast-relaxed-math -cl-finite-math-only -fxray-instrument -fno-sanitize-ignorelist "
     "-fprofile-generate-cold-function-coverage",
     .effect = EFFECT_PROBED},
    {VALUE_JOINED,
     "-O -m -f -stdlib= --gcc-triple= -fabi-version= -faligned-new= -falloc-token-max= "
     "-faltivec-src-compat= -fc++-abi= -fcf-protection= -fcf-runtime-abi= -fclang-abi-compat= "
     "-fcomplex-arithmetic= -fdenormal-fp-math= -fexcess-precision= -fexec-charset= "
     "-fexperimental-sanitize-metadata= -ffp-contract= -ffp-eval-method= -ffp-exception-behavior= "
     "-ffp-model= -ffuchsia-api-level= -fgnuc-version= -fms-compatibility-version= "
     "-fms-runtime-lib= -fmsc-version= -fmultilib-flag= -fobjc-runtime= -fopenmp= "
     "-fopenmp-version= -fpack-struct= -fpermitted-flt-eval-methods= -fsanitize= "
     "-fsanitize-coverage= -fsanitize-trap= -fsso-struct= -fstrict-flex-arrays= "
     "-fstrong-eval-order= -fcx-method= -fcontract-evaluation-semantic= -fcontracts-client-check= "
     "-fcontracts-definition-check= -fcontract-assumption-mode= -fcontract-build-level= "
     "-fcontract-continuation-mode= -fcontract-mode= -fcontract-role= -fcontract-semantic= "
     "-fcontract-strict-declarations= -fwide-exec-charset=",
     .effect = EFFECT_PROBED},
    {VALUE_LONG, "-fnew-alignment -fexperimental-openacc-macro-override", .effect = EFFECT_PROBED},
    {VALUE_SEPARATE,
     "-arch -darwin-target-variant -darwin-target-variant-triple -imultiarch -imultilib -meabi "
     "-mthread-model -mfloat-abi -mfpmath -mregparm -mrelocation-model -mtp -pic-level "
     "-exception-model -fmodule-feature -stack-protector -target-abi -target-cpu -target-feature "
     "-triple -tune-cpu",
     .effect = EFFECT_PROBED},

    {VALUE_LONG, "--gcc-toolchain --gcc-install-dir -resource-dir", .effect = EFFECT_PROBED_PATH},
    {VALUE_EITHER, "-stdlib++-isystem", .effect = EFFECT_PROBED_PATH},
    {VALUE_JOINED,
     "-multi-lib-config= -fprofile-generate= -fprofile-instr-generate= -fcs-profile-generate= "
     "-fprofile-use= -fprofile-instr-use= -fmemory-profile= "
     "-fprofile-generate-cold-function-coverage=",
     .effect = EFFECT_PROBED_PATH},

    {VALUE_EITHER, "-B", .effect = EFFECT_RUNS_CODE},
    {VALUE_LONG, "-specs --config-system-dir --config-user-dir", .effect = EFFECT_RUNS_CODE},
    {VALUE_SEPARATE, "-ccc-install-dir", .effect = EFFECT_RUNS_CODE},

    // With offloading a source is preprocessed once for each device, and the driver runs helpers.
    {VALUE_NONE,
     "-I- -remap -traditional -traditional-cpp -trigraphs -ftrigraphs -fpreprocessed -fsycl "
     "--hipstdpar -rewrite-objc -rewrite-legacy-objc --driver-mode=cl --driver-mode=flang "
     "--driver-mode=dxc",
     .effect = EFFECT_UNSUPPORTED},
    {VALUE_JOINED,
     "-fsycl- -fopenmp-targets= --offload-arch= --offload-targets= --offload= --cuda-gpu-arch= "
     "-foffload-via-llvm -std-default=",
     .effect = EFFECT_UNSUPPORTED},
    {VALUE_EITHER, "-ivfsoverlay -vfsoverlay --vfsoverlay", .effect = EFFECT_UNSUPPORTED},
    {VALUE_LONG, "-working-directory", .effect = EFFECT_UNSUPPORTED},
    {VALUE_SEPARATE, "-chain-include -remap-file", .effect = EFFECT_UNSUPPORTED},
    {VALUE_BOTH, "-Xarch_", .effect = EFFECT_UNSUPPORTED},
    {0},
};

// These leave preprocessing alone. A family stands for all the options that start so.
static const Group INERT[] = {
    // Those that hand words on; command_line.c reads the first three further.
    {VALUE_JOINED, "-Wp, -Wa, -Wl, -Xthinlto-distributor="},
    {VALUE_LONG, "-Xclang -Xclangas"},
    {VALUE_SEPARATE,
     "-Xpreprocessor -Xassembler -Xlinker -Xanalyzer -Xarch_device -Xcuda-fatbinary "
     "-Xcuda-ptxas -Xopenmp-target -mmlir"},
    {VALUE_BOTH, "-Xoffload-linker -Xopenmp-target= -plugin-arg-"},
    {VALUE_LONG, "-mllvm --param"},

    // Messages, debug information, and what the driver does or prints.
    {VALUE_JOINED,
     "-W -g -d -y -R -print- --print- --help -help --completion= --autocomplete= --analyzer- -ccc- "
     "-emit- --emit- -save-stats --save-stats -save-temps --save-temps -time= --driver-mode= "
     "--rsp-quoting= --warning-suppression-mappings= -rewrite-macros -ast- -analyze -verify "
     "-extract-api "
     "--extract-api- --product-name= --symbol-graph-dir= -clangir- -inline-asm= "
     "-iplugindir= --compile-std-module -no-opaque-pointers -opaque-pointers"},
    {VALUE_NONE,
     "-w -no-pedantic --no-pedantic -### -v --version -version --target-help -time -pipe "
     "-pass-exit-codes -quiet -Q -Qn -Qy -Qunused-arguments --start-no-unused-arguments "
     "--end-no-unused-arguments -C -CC -H -P -MG -MV -Mmodules -Mno-modules -p -profile "
     "-canonical-prefixes -integrated-as -no-integrated-as -combine "
     "--combine -no-integrated-cpp --no-integrated-cpp -cpp-precomp -no-cpp-precomp -via-file-asm "
     "--via-file-asm -ignore-pch -relocatable-pch --relocatable-pch --verify-debug-info "
     "--pretty-sgf --constant-cfstrings -Xcompiler -Xparser -ObjC -ObjC++ -sys-header-deps "
     "-mconstructor-aliases --wasm-opt --no-wasm-opt -use-spirv-backend -no-use-spirv-backend"},
    {VALUE_SEPARATE,
     "-wrapper -dumpbase -dumpbase-ext -dumpdir -dependency-dot -dependency-file -ccc-gcc-name "
     "-gen-cdb-fragment-path -module-dependency-dir -serialize-diagnostics "
     "--serialize-diagnostics -fmodule-implementation-of -fmodules-user-build-path"},
    {VALUE_LONG, "-aux-info --embed-dir --embed-directory --output-pch -object-file-name "
                 "--print-file-name --print-prog-name "
                 "--system-header-prefix --no-system-header-prefix -fdebug-compilation-dir "
                 "-ftrapv-handler"},
    {VALUE_EITHER, "-A -F -G -V -b -iframework -iframeworkwithsysroot -isystem-after "
                   "-iapinotes-modules --analyzer-output -dsym-dir -interface-stub-version="},

    // Clang's front end, reached with -Xclang.
    {VALUE_SEPARATE,
     "-load -plugin -add-plugin -analyze-function -analyzer-checker -analyzer-config "
     "-analyzer-config-compatibility-mode -analyzer-constraints -analyzer-disable-checker "
     "-analyzer-dump-egraph -analyzer-inline-max-stack-depth -analyzer-inlining-mode "
     "-analyzer-max-loop -analyzer-output -analyzer-purge -as-secure-log-file -ast-dump-filter "
     "-ast-merge -aux-target-cpu -aux-target-feature -aux-triple -code-completion-at "
     "-default-function-attr -diagnostic-log-file -dwarf-debug-flags -error-on-deserialized-decl "
     "-fcuda-include-gpubinary -fdiagnostics-format -fdiagnostics-show-category "
     "-fopenmp-host-ir-file-path -function-alignment -header-include-file -internal-iframework "
     "-main-file-name -mdebug-pass -mlimit-float-precision -mlink-bitcode-file "
     "-mlink-builtin-bitcode -msmall-data-limit -objc-isystem -objcxx-isystem -opt-record-file "
     "-opt-record-format -opt-record-passes -record-command-line -serialize-diagnostic-file "
     "-source-date-epoch -split-dwarf-file -split-dwarf-output -stack-protector-buffer-size "
     "-stack-usage-file -target-linker-version"},
    {VALUE_LONG, "-fbracket-depth -fconstant-string-class -ferror-limit -ftabstop"},

    // The link.
    {VALUE_EITHER, "-l -L -T -u -z -e -h -undefined -client_name -compatibility_version "
                   "-current_version -dylinker_install_name -pagezero_size -reexport_library "
                   "-seg1addr -sub_library -sub_umbrella"},
    {VALUE_JOINED, "-static --static -shared --shared --ld-path= -unwindlib= --unwindlib= -rtlib= "
                   "-weak-l -reexport-l -headerpad_max_install_names -segs_read_ -Z-"},
    {VALUE_NONE,
     "-r -s -t -n -N -K -X -Z -Mach -pie --pie -no-pie -nopie -rdynamic -export-dynamic -symbolic "
     "--symbolic -stdlib -nostdlib -nostdlib++ -nodefaultlibs -nolibc -startfiles -nostartfiles "
     "-noprofilelib -nodriverkitlib --no-undefined -all_load -arch_errors_fatal -bind_at_load "
     "-bundle -keep_private_externs -no_dead_strip_inits_and_terms -nofixprebinding -nomultidefs "
     "-noprebind -noseglinkedit -object -prebind -prebind_all_twolevel_modules -preload "
     "-private_bundle -seglinkedit -single_module -twolevel_namespace -twolevel_namespace_hints "
     "-whatsloaded -why_load -whyload -tno-android-cc -tno-android-ld"},
    {VALUE_SEPARATE,
     "-rpath -alias_list -allowable_client -arch_only -bundle_loader -dylib_file "
     "-exported_symbols_list -filelist -force_load -framework -image_base -init -install_name "
     "-lazy_framework -lazy_library -multiply_defined -multiply_defined_unused -read_only_relocs "
     "-reexport_framework -seg_addr_table -seg_addr_table_filename -segs_read_only_addr "
     "-segs_read_write_addr -umbrella -unexported_symbols_list -weak_framework -weak_library "
     "-weak_reference_mismatches -Zlinker-input -Xmicrosoft-visualc-tools-root "
     "-Xmicrosoft-visualc-tools-version -Xmicrosoft-windows-sdk-root "
     "-Xmicrosoft-windows-sdk-version -Xmicrosoft-windows-sys-root"},
    {VALUE_LONG, "-Tbss -Tdata -Ttext --rtlib --dyld-prefix --entry --for-assembler --force-link"},
    {VALUE_TWO, "-sectobjectsymbols -segaddr"},
    {VALUE_THREE, "-sectalign -sectcreate -sectorder -segcreate -segprot"},

    // Other languages, and devices that no other option has asked for.
    {VALUE_JOINED,
     "-cl- --cuda- --no-cuda- -nocuda -cuid= --gpu- --no-gpu- -nogpu --hip- --hips -no-hip- -nohip "
     "--rocm- --offload --no-offload --amdgpu- --nvptx- --ptxas- --libomptarget- --libclc- -sycl- "
     "--sycl- --dxv- -hlsl- -res-may-alias -fcuda- -fgpu- -fhip- -fhlsl- -fdx- -fspv- -foffload "
     "-fopenmp-cuda- -fopenmp-target- -fopenacc-dim= -fobjc-abi-version= "
     "-fobjc-nonfragile-abi-version= -fobjc-std= -fivar-visibility= -fswift- -fapinotes"},
    {VALUE_JOINED, "-fblas- -fcheck= -ffpe- -finit-character= -finit-integer= -finit-logical= "
                   "-finit-real= -fmax-array- -fmax-stack-var-size= -fmax-subrecord-length= "
                   "-fbootclasspath= -fclasspath= -fcompile-resource= -fencoding= -fextdirs= "
                   "-foutput-class-dir= -fgnat- -fcobol- -fexec-national-charset= "
                   "-findicator-column= -fgen-module-list= -fgo- -fm2- -fuse-list= -frust- "
                   "-fstropping= -finline-intrinsics= -fmodules-map= -fmodules-map-file="},
    {VALUE_EITHER, "-J -Hd -Hf -Xf -gnatO"},
    {VALUE_SEPARATE, "-hlsl-entry -validator-version -copyext -dialect -preprocess -fdefaultbyte "
                     "-fmodules-map -fmodules-map-file"},
    {VALUE_LONG, "-fintrinsic-modules-path --bootclasspath --classpath --CLASSPATH --encoding "
                 "--extdirs --output-class-directory --resource"},

    // -f options for messages, for limits, and for files that are read or written on the side.
    {VALUE_JOINED,
     "-fdiagnostics- -fcolor-diagnostics -fansi-escape-codes -fcaret-diagnostics -fshow- "
     "-fmessage-length= -fmax-errors= -fmax-tokens= -fmax-include-depth= -fspell-checking "
     "-fmacro-backtrace-limit= -ftemplate-backtrace-limit= -ftemplate-depth -fconstexpr- "
     "-fconcepts-diagnostics-depth= -foperator-arrow-depth= -ftrack-macro-expansion -felide-type "
     "-fcomment-block-commands= -fparse-all-comments -fanalyzer -fcrash-diagnostics -fdump- "
     "-fopt-info -fcallgraph-info -fstack-usage -ftime- -fmem-report -fproc-stat-report "
     "-fsave-optimization-record -foptimization-record- -fcompare-debug -fchecking -fdbg-cnt "
     "-fself-test -fhelp -ftarget-help -fversion -fplugin -fpass-plugin= -fintegrated- "
     "-fdriver-only "
     "-fada-spec-parent= -flang-info- -fdepfile-entry= -fdeps- -fbuild-session- -fpch- "
     "-fvalidate-pch -fmodule- -fmodules-cache-path= -fmodules-ignore-macro= -fmodules-prune- "
     "-fprebuilt- -fsearch-include-path -fdirectives-only -frewrite- -fuse-line-directives "
     "-fminimize-whitespace "
     "-fkeep-system-includes -fworking-directory -fcanonical-system-headers -fpermissive"},

    // They read a profile in the current folder, where a probe does not run.
    {VALUE_NONE, "-fprofile-use -fprofile-instr-use"},

    // -f options for debug information, instrumentation and the link.
    {VALUE_JOINED,
     "-fdebug- -ffile- -fmacro-prefix-map= -fcoverage- -fstandalone-debug -flimit-debug-info "
     "-feliminate-unused-debug- -femit- -fvar-tracking -fextend- -frandom -frecord- -fident "
     "-fverbose-asm -ftest-coverage -fpath-coverage-limit= -fprofile-dir= -fprofile-exclude-files= "
     "-fprofile-filter-files= "
     "-fprofile-function-groups= -fprofile-info-section "
     "-fprofile-list= -fprofile-note= -fprofile-prefix- -fprofile-remapping-file= "
     "-fprofile-reproducible= -fprofile-sample- -fprofile-selected-function-group= "
     "-fprofile-update= -fauto-profile -fmemory-profile-use= -fcodegen-data- -fsanitize- "
     "-fexperimental-sanitize-metadata- -fasan-shadow-offset= -fallow-runtime-check- -fxray- "
     "-finstrument-function -fpatchable-function-entry= -fvtable-verify= -ftrap-function= -flto "
     "-fthin -ffat-lto-objects -fwhole-program -fvirtual-function-elimination -fsplit- -fuse-ld= "
     "-fuse-linker-plugin -fuse-lipo= -fuse-cuid= -flinker-output= -fltrans -fwpa -fresolution= "
     "-fembed- -fbinutils-version= -fsymbol-partition= -funique- -fms-secure-hotpatch-"},

    // -f options for the code alone.
    {VALUE_JOINED,
     "-falign- -fbasic-block- -ffunction-sections -fdata-sections -fvisibility -fcommon -fplt "
     "-fsemantic-interposition -fomit-frame-pointer -foptimize- -fstrict-aliasing -fstack-check "
     "-fstack-clash-protection -fstack-limit -fstack-reuse= -fconserve-stack -ftls-model= "
     "-fdelete-null-pointer-checks -flifetime-dse -ftrivial-auto-var-init -fzero- -ftree- -fipa- "
     "-fira- -fsched -fgcse -fgraphite -floop- -fpeel- -funroll- -funswitch- -freorder- -fvect "
     "-fveclib= -fslp-vectorize -fsimd-cost-model= -fdevirtualize -finline-limit "
     "-finline-max-stacksize= -flive-patching -fmerge- -faddrsig -fabi-compat-version= "
     "-flax-vector-conversions -flimited-precision= -fmax-type-align= -fms-memptr-rep= "
     "-fmatrix-memory-layout= -fc++-static-destructors -fwinx64- -fhardcfr- -finline-stringops "
     "-fmalloc-dce -fmin-function-alignment= -fstrub= -ftrampoline-impl="},
    {0},
};

// Each is read as the option that follows it.
static const struct {
    const char *name;
    ValueForm form;
    const char *usual;
} ALIASES[] = {
    {"--all-warnings", VALUE_NONE, "-Wall"},
    {"--ansi", VALUE_NONE, "-ansi"},
    {"--assemble", VALUE_NONE, "-S"},
    {"--assert", VALUE_LONG, "-A"},
    {"--comments", VALUE_NONE, "-C"},
    {"--comments-in-macros", VALUE_NONE, "-CC"},
    {"--compile", VALUE_NONE, "-c"},
    {"--coverage", VALUE_NONE, "-coverage"},
    {"--debug", VALUE_NONE, "-g"},
    {"--debug=", VALUE_JOINED, "-g"},
    {"--define-macro", VALUE_LONG, "-D"},
    {"--dependencies", VALUE_NONE, "-M"},
    {"--dump", VALUE_LONG, "-d"},
    {"--dumpbase", VALUE_SEPARATE, "-dumpbase"},
    {"--dumpbase-ext", VALUE_SEPARATE, "-dumpbase-ext"},
    {"--dumpdir", VALUE_SEPARATE, "-dumpdir"},
    {"--extra-warnings", VALUE_NONE, "-Wextra"},
    {"--fmultilib-flag=", VALUE_JOINED, "-fmultilib-flag="},
    {"--for-linker", VALUE_LONG, "-Xlinker"},
    {"--imacros", VALUE_LONG, "-imacros"},
    {"--include", VALUE_LONG, "-include"},
    {"--include-barrier", VALUE_NONE, "-I-"},
    {"--include-directory", VALUE_LONG, "-I"},
    {"--include-directory-after", VALUE_LONG, "-idirafter"},
    {"--include-prefix", VALUE_LONG, "-iprefix"},
    {"--include-with-prefix", VALUE_LONG, "-iwithprefix"},
    {"--include-with-prefix-after", VALUE_LONG, "-iwithprefix"},
    {"--include-with-prefix-before", VALUE_LONG, "-iwithprefixbefore"},
    {"--language", VALUE_LONG, "-x"},
    {"--library-directory", VALUE_LONG, "-L"},
    {"--machine", VALUE_LONG, "-m"},
    {"--machine-", VALUE_JOINED, "-m"},
    {"--mhwdiv", VALUE_LONG, "-mhwdiv="},
    {"--multi-lib-config=", VALUE_JOINED, "-multi-lib-config="},
    {"--no-canonical-prefixes", VALUE_NONE, "-no-canonical-prefixes"},
    {"--no-line-commands", VALUE_NONE, "-P"},
    {"--no-standard-includes", VALUE_NONE, "-nostdinc"},
    {"--no-standard-libraries", VALUE_NONE, "-nostdlib"},
    {"--no-warnings", VALUE_NONE, "-w"},
    {"--optimize", VALUE_NONE, "-O"},
    {"--optimize=", VALUE_JOINED, "-O"},
    {"--output", VALUE_LONG, "-o"},
    {"--pass-exit-codes", VALUE_NONE, "-pass-exit-codes"},
    {"--pedantic", VALUE_NONE, "-pedantic"},
    {"--pedantic-errors", VALUE_NONE, "-pedantic-errors"},
    {"--pipe", VALUE_NONE, "-pipe"},
    {"--prefix", VALUE_LONG, "-B"},
    {"--preprocess", VALUE_NONE, "-E"},
    {"--print-missing-file-dependencies", VALUE_NONE, "-MG"},
    {"--profile", VALUE_NONE, "-p"},
    {"--signed-char", VALUE_NONE, "-fsigned-char"},
    {"--specs", VALUE_LONG, "-specs"},
    {"--std", VALUE_LONG, "-std="},
    {"--stdlib", VALUE_LONG, "-stdlib="},
    {"--time", VALUE_NONE, "-time"},
    {"--trace-includes", VALUE_NONE, "-H"},
    {"--traditional", VALUE_NONE, "-traditional"},
    {"--traditional-cpp", VALUE_NONE, "-traditional-cpp"},
    {"--trigraphs", VALUE_NONE, "-trigraphs"},
    {"--undefine-macro", VALUE_LONG, "-U"},
    {"--unsigned-char", VALUE_NONE, "-funsigned-char"},
    {"--user-dependencies", VALUE_NONE, "-MM"},
    {"--verbose", VALUE_NONE, "-v"},
    {"--warn-", VALUE_JOINED, "-W"},
    {"--warn-=", VALUE_JOINED, "-W"},
    {"--write-dependencies", VALUE_NONE, "-MD"},
    {"--write-user-dependencies", VALUE_NONE, "-MMD"},
    {"-EB", VALUE_NONE, "-mbig-endian"},
    {"-EL", VALUE_NONE, "-mlittle-endian"},
    {"-gcc-toolchain", VALUE_SEPARATE, "--gcc-toolchain"},
    {"-target", VALUE_SEPARATE, "--target"},
};

static const Group MSVC[] = {
    {VALUE_EITHER, "/D", OPTION_DEFINE},
    {VALUE_EITHER, "/U", OPTION_UNDEFINE},
    {VALUE_EITHER, "/I", OPTION_INCLUDE_FOLDER},
    {VALUE_EITHER, "/FI -FI", OPTION_FORCED_INCLUDE},
    {VALUE_JOINED, "/std: -std:", OPTION_STANDARD},
    {VALUE_EITHER, "/external:I -external:I -imsvc", OPTION_SYSTEM_FOLDER},
    {0},
};

typedef struct {
    Arena arena;
    Map by_name;
    size_t longest_name;
} Index;

// Made once and never changed: a large database has millions of words to look up.
static pthread_once_t indexes_are_made = PTHREAD_ONCE_INIT;
static Index gnu_index;
static Index msvc_index;

static void add_spelling(Index *index, Spelling spelling)
{
    Text name = text_of(spelling.name);
    map_put(&index->by_name, &index->arena, name,
            arena_copy(&index->arena, &spelling, sizeof(spelling)));
    if (name.length > index->longest_name) {
        index->longest_name = name.length;
    }
}

static void add_groups(Index *index, const Group *groups)
{
    for (const Group *group = groups; group->names; group++) {
        Text name;
        for (Text rest = text_of(group->names); text_split(&name, &rest, ' ');) {
            add_spelling(index, (Spelling){string_copy(&index->arena, name), group->form,
                                           group->kind, group->effect});
        }
    }
}

static void make_indexes(void)
{
    add_groups(&gnu_index, FOLLOWED);
    add_groups(&gnu_index, CONSEQUENTIAL);
    add_groups(&gnu_index, INERT);
    for (size_t at = 0; at < COUNT_OF(ALIASES); at++) {
        add_spelling(&gnu_index,
                     (Spelling){ALIASES[at].name, ALIASES[at].form, .alias_of = ALIASES[at].usual});
    }
    add_groups(&msvc_index, MSVC);
}

// Whether `rest` can follow the name in one word.
static bool can_join(ValueForm form, const char *rest)
{
    return rest[0] == '\0' || form == VALUE_JOINED || form == VALUE_EITHER || form == VALUE_BOTH ||
           (form == VALUE_LONG && rest[0] == '=');
}

static const Spelling *find_in(const Index *index, const char *word)
{
    pthread_once(&indexes_are_made, make_indexes);
    for (size_t length = strnlen(word, index->longest_name); length > 1; length--) {
        const Spelling *spelling = map_get(&index->by_name, (Text){word, length});
        if (spelling && can_join(spelling->form, word + length)) {
            return spelling;
        }
    }
    return NULL;
}

const Spelling *spelling_find(const char *word)
{
    return find_in(&gnu_index, word);
}

const Spelling *spelling_find_msvc(const char *word)
{
    return find_in(&msvc_index, word);
}
