// region header
// The fixed part of a generated Go file. It needs Go 1.18. ../go.ts replaces the regions, whose sample declarations let
// the compiler check the rest.

package apierrors

// endregion

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand"
	"net/http"
	"sort"
	"strconv"
	"strings"
	"time"
)

// region declarations

const RetryAttempts = 4

var errorStandard = errorShape{}

func (c ErrorCode) key() ErrorReason { return ErrorReason{code: c.code} }

// endregion

// ErrorCode is a registered code. It is a struct so that a string, which could be misspelt, does not convert to it.
type ErrorCode struct{ code string }

// String returns the code as the registry spells it.
func (c ErrorCode) String() string { return c.code }

// MarshalText lets encoders and loggers write the code.
func (c ErrorCode) MarshalText() ([]byte, error) { return []byte(c.code), nil }

// ErrorReason is a registered reason under a code. The zero value means no reason.
type ErrorReason struct{ code, reason string }

// String returns the reason as the registry spells it.
func (r ErrorReason) String() string { return r.reason }

// MarshalText lets encoders and loggers write the reason.
func (r ErrorReason) MarshalText() ([]byte, error) { return []byte(r.reason), nil }

func (r ErrorReason) key() ErrorReason { return r }

// ErrorName is an error that a server can return: an ErrorReason or, unless the standard requires a reason, an ErrorCode.
type ErrorName interface {
	fmt.Stringer
	key() ErrorReason
}

// RetryCondition says when a client may try again.
type RetryCondition struct{ name string }

// String returns the condition as the registry spells it.
func (c RetryCondition) String() string { return c.name }

// MarshalText lets encoders and loggers write the condition.
func (c RetryCondition) MarshalText() ([]byte, error) { return []byte(c.name), nil }

// The retry conditions. RetryUnknown is that of an entry which states none.
var (
	RetryUnknown    = RetryCondition{}
	RetryNever      = RetryCondition{"never"}
	RetryAfterFix   = RetryCondition{"after-fix"}
	RetryBackoff    = RetryCondition{"backoff"}
	RetryAfterDelay = RetryCondition{"after-delay"}
)

// ErrorOptions holds the parts of a response that the registry does not decide.
type ErrorOptions struct {
	// Language is the value of the request's Accept-Language header.
	Language string
	// Message replaces the registry's message.
	Message string
	// RetryAfter is sent in seconds, rounded up. It must be positive if the error or its status requires Retry-After.
	RetryAfter time.Duration
	// Status defaults to the code's first status. It is required if the code has none.
	Status int
	// Fields holds more members of the error object.
	Fields map[string]any
	// Header holds more response headers.
	Header http.Header
}

// APIResponse is a whole error response.
type APIResponse struct {
	Status int
	Header http.Header
	// Body is data for encoding/json.
	Body any
}

// Send writes the response. It adds to a Vary header that middleware has already set.
func (r APIResponse) Send(w http.ResponseWriter) error {
	body, err := json.Marshal(r.Body)
	if err != nil {
		return err
	}
	for name, values := range r.Header {
		if name != "Vary" {
			w.Header().Del(name)
		}
		for _, value := range values {
			w.Header().Add(name, value)
		}
	}
	w.WriteHeader(r.Status)
	_, err = w.Write(body)
	return err
}

// APIError is a registered error that a handler can return.
type APIError struct {
	Name    ErrorName
	Options ErrorOptions
	// Cause is the underlying error, if any. It is never sent to the client.
	Cause error
}

// Error returns the error's name and its cause.
func (e *APIError) Error() string {
	if e.Cause != nil {
		return fmt.Sprintf("%v: %v", e.Name, e.Cause)
	}
	return fmt.Sprint(e.Name)
}

// Unwrap returns the cause.
func (e *APIError) Unwrap() error { return e.Cause }

// Response builds the error's response for the value of a request's Accept-Language header.
func (e *APIError) Response(language string) (APIResponse, error) {
	options := e.Options
	if language != "" {
		options.Language = language
	}
	return ErrorResponse(e.Name, options)
}

// ErrorResponse builds the response for a registered error. It fails if the options do not suit the error.
func ErrorResponse(name ErrorName, options ErrorOptions) (APIResponse, error) {
	if name == nil || errorRegistry[name.key()] == nil {
		return APIResponse{}, errors.New("the error has no registered name")
	}
	response, err := errorRegistry[name.key()].response(options)
	if err != nil {
		return APIResponse{}, fmt.Errorf("cannot build the response for %v: %w", name, err)
	}
	return response, nil
}

// KnownError is a registered error that a body holds.
type KnownError struct {
	Name   ErrorName
	Code   ErrorCode
	Reason ErrorReason
	// Message is the body's message, or else the registry's.
	Message string
	Retry   RetryCondition
}

// KnownErrors returns the registered errors in a body, which is JSON in a []byte or decoded data. It skips the others,
// because servers are upgraded before their clients.
func KnownErrors(body any) []KnownError {
	var known []KnownError
	for _, found := range errorsInBody(body) {
		if errorRegistry[found.key] == nil {
			found.key.reason = "" // A newer server may send a new reason under a known code.
		}
		entry := errorRegistry[found.key]
		if entry == nil {
			continue
		}
		one := KnownError{Code: ErrorCode{found.key.code}, Message: found.message, Retry: entry.retry}
		if found.key.reason != "" {
			one.Name, one.Reason = found.key, found.key
		} else if name, ok := any(one.Code).(ErrorName); ok {
			one.Name = name
		} else {
			continue // The standard requires a reason.
		}
		if one.Message == "" {
			one.Message = entry.messages[0].text
		}
		known = append(known, one)
	}
	return known
}

// RetryOptions adjusts RetryDelay. The zero value follows the standard.
type RetryOptions struct {
	// FirstDelay defaults to one second.
	FirstDelay time.Duration
	// Attempts defaults to RetryAttempts.
	Attempts int
	// Jitter adds up to 25% to each delay, at random.
	Jitter bool
}

// RetryDelay returns how long to wait before the next attempt, or false if the client must not retry. The body is as for
// KnownErrors, and attempt is the number of the attempt that just failed, from 1.
func RetryDelay(status int, header http.Header, body any, attempt int, options RetryOptions) (time.Duration, bool) {
	if options.Attempts == 0 {
		options.Attempts = RetryAttempts
	}
	if options.FirstDelay <= 0 {
		options.FirstDelay = time.Second
	}
	if status < 400 || attempt >= options.Attempts {
		return 0, false
	}
	delay, hasDelay := retryAfterIn(header)
	mayRetry := hasDelay
	switch status {
	case 408, 429, 500, 502, 503, 504:
		mayRetry = true
	}
	for _, found := range errorsInBody(body) {
		entry := errorRegistry[found.key]
		if entry == nil {
			entry = errorRegistry[ErrorReason{code: found.key.code}]
		}
		if entry == nil || entry.retry == RetryUnknown {
			continue
		}
		if entry.retry == RetryNever || entry.retry == RetryAfterFix {
			return 0, false
		}
		mayRetry = true
	}
	if !mayRetry {
		return 0, false
	}
	if !hasDelay {
		delay = float64(options.FirstDelay) * math.Pow(2, math.Max(0, float64(attempt-1)))
	}
	if options.Jitter {
		delay *= 1 + rand.Float64()/4
	}
	if delay >= math.MaxInt64 {
		return math.MaxInt64, true
	}
	return time.Duration(delay), true
}

// retryAfterIn returns a valid Retry-After in nanoseconds. It is a float because it may overflow a Duration.
func retryAfterIn(header http.Header) (float64, bool) {
	for name, values := range header {
		if !strings.EqualFold(name, "Retry-After") || len(values) == 0 {
			continue
		}
		value := strings.TrimSpace(values[0])
		if seconds, err := strconv.ParseUint(value, 10, 64); err == nil || errors.Is(err, strconv.ErrRange) {
			return float64(seconds) * float64(time.Second), true
		}
		if date, err := http.ParseTime(value); err == nil {
			return math.Max(0, float64(time.Until(date))), true
		}
	}
	return 0, false
}

type errorShape struct {
	mediaType                     string
	errorPath                     []any
	code, reason, message, status errorField
	otherFields                   []string
	needsDelay                    map[int]bool
}

// errorField locates a member of the error object. Each step is a key or eachElement. Without steps, there is no such member.
type errorField struct {
	path     []any
	isNumber bool
}

type eachElement struct{}

type errorMessage struct{ language, text string }

type errorEntry struct {
	key      ErrorReason
	statuses []int
	retry    RetryCondition
	// messages starts with the one in the registry's language.
	messages []errorMessage
}

func indexErrors(entries []errorEntry) map[ErrorReason]*errorEntry {
	index := make(map[ErrorReason]*errorEntry, len(entries))
	for i := range entries {
		index[entries[i].key] = &entries[i]
	}
	return index
}

func (e *errorEntry) response(options ErrorOptions) (APIResponse, error) {
	status, err := e.status(options.Status)
	if err != nil {
		return APIResponse{}, err
	}
	if options.RetryAfter < 0 {
		return APIResponse{}, errors.New("the option RetryAfter is negative")
	}
	if options.RetryAfter == 0 && (e.retry == RetryAfterDelay || errorStandard.needsDelay[status]) {
		return APIResponse{}, errors.New("the option RetryAfter is required")
	}

	header := http.Header{}
	for name, values := range options.Header {
		for _, value := range values {
			header.Add(name, value)
		}
	}
	header.Set("Content-Type", errorStandard.mediaType)
	message := options.Message
	if message == "" {
		chosen := e.messageFor(options.Language)
		message = chosen.text
		header.Set("Content-Language", chosen.language)
	}
	if len(e.messages) > 1 {
		header.Add("Vary", "Accept-Language")
	}
	if options.RetryAfter > 0 {
		header.Set("Retry-After", strconv.FormatFloat(math.Ceil(options.RetryAfter.Seconds()), 'f', 0, 64))
	}

	// The round trip copies the caller's fields, so that they stay unchanged.
	object, err := asJSONData(options.Fields)
	if err != nil {
		return APIResponse{}, err
	}
	object = errorStandard.code.write(object, e.key.code)
	object = errorStandard.reason.write(object, e.key.reason)
	object = errorStandard.message.write(object, message)
	object = errorStandard.status.write(object, strconv.Itoa(status))
	for _, name := range errorStandard.otherFields {
		if len(jsonValuesAt(object, []any{name})) == 0 {
			return APIResponse{}, fmt.Errorf("the option Fields must have %q", name)
		}
	}
	return APIResponse{Status: status, Header: header, Body: withJSONValue(nil, errorStandard.errorPath, object)}, nil
}

func (e *errorEntry) status(wanted int) (int, error) {
	if len(e.statuses) == 0 {
		if wanted < 400 || wanted > 599 {
			return 0, errors.New("the option Status is required, from 400 to 599")
		}
		return wanted, nil
	}
	for _, status := range e.statuses {
		if wanted == 0 || wanted == status {
			return status, nil
		}
	}
	return 0, fmt.Errorf("the option Status must be one of %v", e.statuses)
}

// messageFor picks the message that suits an Accept-Language value best.
func (e *errorEntry) messageFor(acceptLanguage string) errorMessage {
	type preference struct {
		tag    string
		weight float64
	}
	var wanted []preference
	var refused []string
	for _, item := range strings.Split(strings.ToLower(acceptLanguage), ",") {
		tag, parameter, _ := strings.Cut(strings.Join(strings.Fields(item), ""), ";q=")
		weight, err := strconv.ParseFloat(parameter, 64)
		if err != nil {
			weight = 1
		}
		if weight > 0 {
			wanted = append(wanted, preference{tag, weight})
		} else {
			refused = append(refused, tag)
		}
	}
	sort.SliceStable(wanted, func(i, j int) bool { return wanted[i].weight > wanted[j].weight })

	covers := func(general, tag string) bool { return strings.HasPrefix(tag+"-", general+"-") }
	for _, one := range append(wanted, preference{tag: "*"}) {
		primary, _, _ := strings.Cut(one.tag, "-")
		var best errorMessage
		bestScore := 0
		for _, message := range e.messages {
			tag := strings.ToLower(message.language)
			if tag == one.tag {
				return message
			}
			score := 0
			if covers(tag, one.tag) {
				score = 1 + len(tag)
			} else if one.tag == "*" || covers(primary, tag) {
				score = 1
			}
			for _, other := range refused {
				if covers(other, tag) {
					score = 0
				}
			}
			if score > bestScore {
				best, bestScore = message, score
			}
		}
		if bestScore > 0 {
			return best
		}
	}
	return e.messages[0]
}

type errorInBody struct {
	key     ErrorReason
	message string
}

// errorsInBody returns every error in a body, whether it is registered or not.
func errorsInBody(body any) []errorInBody {
	data, err := asJSONData(body)
	if err != nil {
		return nil
	}
	var found []errorInBody
	for _, object := range jsonValuesAt(data, errorStandard.errorPath) {
		message := ""
		if messages := errorStandard.message.read(object); len(messages) > 0 {
			message = messages[0]
		}
		reasons := errorStandard.reason.read(object)
		if len(reasons) == 0 {
			reasons = []string{""}
		}
		for _, code := range errorStandard.code.read(object) {
			for _, reason := range reasons {
				found = append(found, errorInBody{ErrorReason{code, reason}, message})
			}
		}
	}
	return found
}

func (f errorField) read(object any) []string {
	var texts []string
	for _, value := range jsonValuesAt(object, f.path) {
		switch value := value.(type) {
		case string:
			texts = append(texts, value)
		case json.Number:
			text := value.String()
			if number, err := value.Float64(); err == nil && strings.ContainsAny(text, ".eE") {
				text = strconv.FormatFloat(number, 'f', -1, 64)
			}
			texts = append(texts, text)
		}
	}
	return texts
}

func (f errorField) write(object any, text string) any {
	if len(f.path) == 0 || text == "" {
		return object
	}
	if _, err := strconv.ParseFloat(text, 64); f.isNumber && err == nil && json.Valid([]byte(text)) {
		return withJSONValue(object, f.path, json.Number(text))
	}
	return withJSONValue(object, f.path, text)
}

// asJSONData converts JSON text in a []byte, or any other value, to maps, slices and scalars.
func asJSONData(value any) (data any, err error) {
	text, isText := value.([]byte)
	if !isText {
		if text, err = json.Marshal(value); err != nil {
			return nil, err
		}
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&data)
	return data, err
}

func jsonValuesAt(value any, path []any) []any {
	if value == nil {
		return nil
	}
	if len(path) == 0 {
		return []any{value}
	}
	if key, isKey := path[0].(string); isKey {
		object, _ := value.(map[string]any)
		return jsonValuesAt(object[key], path[1:])
	}
	var values []any
	list, _ := value.([]any)
	for _, element := range list {
		values = append(values, jsonValuesAt(element, path[1:])...)
	}
	return values
}

func withJSONValue(holder any, path []any, value any) any {
	if len(path) == 0 {
		return value
	}
	if key, isKey := path[0].(string); isKey {
		object, _ := holder.(map[string]any)
		if object == nil {
			object = map[string]any{}
		}
		object[key] = withJSONValue(object[key], path[1:], value)
		return object
	}
	list, _ := holder.([]any)
	if len(list) == 0 {
		list = []any{nil}
	}
	list[0] = withJSONValue(list[0], path[1:], value)
	return list
}

// region table

var errorRegistry = indexErrors(nil)

// endregion
