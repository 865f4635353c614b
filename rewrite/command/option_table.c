// The lists are those of GCC 12 to 16 and Clang 22, merged: a command is read before its compiler
// is known, and where both have an option they agree on its value. tests/unit/test_spellings.c
// compares them with the installed compilers.
#include "rewrite/command/option_table.h"

#include "rewrite/base/map.h"

// In these tables a row stands for options that differ only in their names, which are separated by
// single spaces.
static const Spelling GNU_SPELLINGS[] = {
    // The options that humigrate follows itself.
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

    // The options that change preprocessing in other ways. Any -f switch that is not listed
    // elsewhere is probed, so the compiler has the last word on those of its later versions too.
    // With a value it must be listed, because the value could name a program.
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

    // From here on, options leave preprocessing alone. A name with VALUE_JOINED stands for all the
    // options that start so. The first ones hand words on; command_line.c reads those of -Wp,
    // -Xclang and -Xpreprocessor.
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

    // These read a profile in the current folder, where a probe does not run.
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

    // Other names for the options above.
    {VALUE_NONE, "--all-warnings", .alias_of = "-Wall"},
    {VALUE_NONE, "--ansi", .alias_of = "-ansi"},
    {VALUE_NONE, "--assemble", .alias_of = "-S"},
    {VALUE_LONG, "--assert", .alias_of = "-A"},
    {VALUE_NONE, "--comments", .alias_of = "-C"},
    {VALUE_NONE, "--comments-in-macros", .alias_of = "-CC"},
    {VALUE_NONE, "--compile", .alias_of = "-c"},
    {VALUE_NONE, "--coverage", .alias_of = "-coverage"},
    {VALUE_NONE, "--debug", .alias_of = "-g"},
    {VALUE_JOINED, "--debug=", .alias_of = "-g"},
    {VALUE_LONG, "--define-macro", .alias_of = "-D"},
    {VALUE_NONE, "--dependencies", .alias_of = "-M"},
    {VALUE_LONG, "--dump", .alias_of = "-d"},
    {VALUE_SEPARATE, "--dumpbase", .alias_of = "-dumpbase"},
    {VALUE_SEPARATE, "--dumpbase-ext", .alias_of = "-dumpbase-ext"},
    {VALUE_SEPARATE, "--dumpdir", .alias_of = "-dumpdir"},
    {VALUE_NONE, "--extra-warnings", .alias_of = "-Wextra"},
    {VALUE_JOINED, "--fmultilib-flag=", .alias_of = "-fmultilib-flag="},
    {VALUE_LONG, "--for-linker", .alias_of = "-Xlinker"},
    {VALUE_LONG, "--imacros", .alias_of = "-imacros"},
    {VALUE_LONG, "--include", .alias_of = "-include"},
    {VALUE_NONE, "--include-barrier", .alias_of = "-I-"},
    {VALUE_LONG, "--include-directory", .alias_of = "-I"},
    {VALUE_LONG, "--include-directory-after", .alias_of = "-idirafter"},
    {VALUE_LONG, "--include-prefix", .alias_of = "-iprefix"},
    {VALUE_LONG, "--include-with-prefix --include-with-prefix-after", .alias_of = "-iwithprefix"},
    {VALUE_LONG, "--include-with-prefix-before", .alias_of = "-iwithprefixbefore"},
    {VALUE_LONG, "--language", .alias_of = "-x"},
    {VALUE_LONG, "--library-directory", .alias_of = "-L"},
    {VALUE_LONG, "--machine", .alias_of = "-m"},
    {VALUE_JOINED, "--machine-", .alias_of = "-m"},
    {VALUE_LONG, "--mhwdiv", .alias_of = "-mhwdiv="},
    {VALUE_JOINED, "--multi-lib-config=", .alias_of = "-multi-lib-config="},
    {VALUE_NONE, "--no-canonical-prefixes", .alias_of = "-no-canonical-prefixes"},
    {VALUE_NONE, "--no-line-commands", .alias_of = "-P"},
    {VALUE_NONE, "--no-standard-includes", .alias_of = "-nostdinc"},
    {VALUE_NONE, "--no-standard-libraries", .alias_of = "-nostdlib"},
    {VALUE_NONE, "--no-warnings", .alias_of = "-w"},
    {VALUE_NONE, "--optimize", .alias_of = "-O"},
    {VALUE_JOINED, "--optimize=", .alias_of = "-O"},
    {VALUE_LONG, "--output", .alias_of = "-o"},
    {VALUE_NONE, "--pass-exit-codes", .alias_of = "-pass-exit-codes"},
    {VALUE_NONE, "--pedantic", .alias_of = "-pedantic"},
    {VALUE_NONE, "--pedantic-errors", .alias_of = "-pedantic-errors"},
    {VALUE_NONE, "--pipe", .alias_of = "-pipe"},
    {VALUE_LONG, "--prefix", .alias_of = "-B"},
    {VALUE_NONE, "--preprocess", .alias_of = "-E"},
    {VALUE_NONE, "--print-missing-file-dependencies", .alias_of = "-MG"},
    {VALUE_NONE, "--profile", .alias_of = "-p"},
    {VALUE_NONE, "--signed-char", .alias_of = "-fsigned-char"},
    {VALUE_LONG, "--specs", .alias_of = "-specs"},
    {VALUE_LONG, "--std", .alias_of = "-std="},
    {VALUE_LONG, "--stdlib", .alias_of = "-stdlib="},
    {VALUE_NONE, "--time", .alias_of = "-time"},
    {VALUE_NONE, "--trace-includes", .alias_of = "-H"},
    {VALUE_NONE, "--traditional", .alias_of = "-traditional"},
    {VALUE_NONE, "--traditional-cpp", .alias_of = "-traditional-cpp"},
    {VALUE_NONE, "--trigraphs", .alias_of = "-trigraphs"},
    {VALUE_LONG, "--undefine-macro", .alias_of = "-U"},
    {VALUE_NONE, "--unsigned-char", .alias_of = "-funsigned-char"},
    {VALUE_NONE, "--user-dependencies", .alias_of = "-MM"},
    {VALUE_NONE, "--verbose", .alias_of = "-v"},
    {VALUE_JOINED, "--warn- --warn-=", .alias_of = "-W"},
    {VALUE_NONE, "--write-dependencies", .alias_of = "-MD"},
    {VALUE_NONE, "--write-user-dependencies", .alias_of = "-MMD"},
    {VALUE_NONE, "-EB", .alias_of = "-mbig-endian"},
    {VALUE_NONE, "-EL", .alias_of = "-mlittle-endian"},
    {VALUE_SEPARATE, "-gcc-toolchain", .alias_of = "--gcc-toolchain"},
    {VALUE_SEPARATE, "-target", .alias_of = "--target"},
};

static const Spelling MSVC_SPELLINGS[] = {
    {VALUE_EITHER, "/D", OPTION_DEFINE},
    {VALUE_EITHER, "/U", OPTION_UNDEFINE},
    {VALUE_EITHER, "/I", OPTION_INCLUDE_FOLDER},
    {VALUE_EITHER, "/FI -FI", OPTION_FORCED_INCLUDE},
    {VALUE_JOINED, "/std: -std:", OPTION_STANDARD},
    {VALUE_EITHER, "/external:I -external:I /imsvc -imsvc", OPTION_SYSTEM_FOLDER},
    {VALUE_NONE, "-MD -MDd -MT -MTd -MP"},
};

typedef struct {
    Arena arena;
    Map by_name;
    size_t longest_name;
} SpellingIndex;

// The indexes are made once and never changed: a large database has millions of words to look up.
static pthread_once_t indexes_are_made = PTHREAD_ONCE_INIT;
static SpellingIndex gnu_index;
static SpellingIndex msvc_index;

static void fill_index(SpellingIndex *index, const Spelling *rows, size_t count)
{
    for (const Spelling *row = rows; row < rows + count; row++) {
        text_each (name, text_of(row->name), ' ') {
            Spelling *spelling = arena_copy(&index->arena, row, sizeof(*row));
            spelling->name = string_copy(&index->arena, name);
            map_put(&index->by_name, &index->arena, name, spelling);
            index->longest_name = MAX(index->longest_name, name.length);
        }
    }
}

static void make_indexes(void)
{
    fill_index(&gnu_index, GNU_SPELLINGS, COUNT_OF(GNU_SPELLINGS));
    fill_index(&msvc_index, MSVC_SPELLINGS, COUNT_OF(MSVC_SPELLINGS));
}

const Spelling *spelling_find(const char *word, DriverSyntax syntax)
{
    const SpellingIndex *index = syntax == SYNTAX_MSVC ? &msvc_index : &gnu_index;
    pthread_once(&indexes_are_made, make_indexes);
    for (size_t length = strnlen(word, index->longest_name); length > 1; length--) {
        const Spelling *spelling = map_get(&index->by_name, (Text){word, length});
        ValueForm form = spelling ? spelling->form : VALUE_NONE;
        bool can_join = form == VALUE_JOINED || form == VALUE_EITHER || form == VALUE_BOTH ||
                        (form == VALUE_LONG && word[length] == '=');
        if (spelling && (word[length] == '\0' || can_join)) {
            return spelling;
        }
    }
    return NULL;
}
