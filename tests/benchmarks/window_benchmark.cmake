target_link_libraries(${target} PRIVATE ringdown-workbench)
target_compile_options(${target} PRIVATE ${quick_to_compile})
