// Text for a prefix that has the compiler instantiate there what each source would instantiate
// again. It declares only reserved names, and generates no code.
#pragma once

// It includes <string>.
extern const char STRING_EXERCISE[];

// It follows all headers, and does nothing unless they have brought <format>.
extern const char FORMAT_EXERCISE[];
