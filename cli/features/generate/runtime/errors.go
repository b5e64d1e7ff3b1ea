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

// UnmarshalText reads a code. It accepts one that is not registered, because a newer program may have written it.
func (c *ErrorCode) UnmarshalText(text []byte) error {
	c.code = string(text)
	return nil
}

// Error makes the code a target for errors.Is, which it matches with or without a reason.
func (c ErrorCode) Error() string { return c.code }

// As lets errors.As find an *APIError in a code that a handler has returned as its error.
func (c ErrorCode) As(target any) bool {
	name, isName := any(c).(ErrorName)
	return isName && setAPIError(target, name)
}

// ErrorReason is a registered reason under a code. The zero value means no reason.
type ErrorReason struct{ code, reason string }

// String returns the reason as the registry spells it.
func (r ErrorReason) String() string { return r.reason }

// MarshalText lets encoders and loggers write the reason.
func (r ErrorReason) MarshalText() ([]byte, error) { return []byte(r.reason), nil }

// Error makes the reason a target for errors.Is.
func (r ErrorReason) Error() string { return r.reason }

// Is reports whether the target is this reason or its code.
func (r ErrorReason) Is(target error) bool {
	switch target := target.(type) {
	case ErrorCode:
		return r.code != "" && r.code == target.code
	case ErrorReason:
		return r.reason != "" && r == target
	}
	return false
}

// As lets errors.As find an *APIError in a reason that a handler has returned as its error.
func (r ErrorReason) As(target any) bool { return setAPIError(target, r) }

func (r ErrorReason) key() ErrorReason { return r }

func setAPIError(target any, name ErrorName) bool {
	pointer, ok := target.(**APIError)
	if ok {
		*pointer = &APIError{Name: name}
	}
	return ok
}

// ErrorName is an error that a server can return: an ErrorReason or, unless the standard requires a reason, an ErrorCode.
type ErrorName interface {
	error
	fmt.Stringer
	key() ErrorReason
}

// RetryCondition says when a client may try again.
type RetryCondition struct{ name string }

// String returns the condition as the registry spells it.
func (c RetryCondition) String() string { return c.name }

// MarshalText lets encoders and loggers write the condition.
func (c RetryCondition) MarshalText() ([]byte, error) { return []byte(c.name), nil }

// UnmarshalText reads a condition.
func (c *RetryCondition) UnmarshalText(text []byte) error {
	c.name = string(text)
	return nil
}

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
	// Message replaces the registry's message. It is sent as it is, without values filled in.
	Message string
	// RetryAfter is sent in seconds, rounded up. It must be positive if the error or its status requires Retry-After.
	RetryAfter time.Duration
	// Status defaults to the code's first status. It is required if the code has none.
	Status int
	// Fields holds more members of the error object.
	Fields map[string]any
	// Header holds more response headers.
	Header http.Header
	// Values is required if the error has required values. It comes from the error's constructor, New...Values.
	Values ErrorValues
}

// ErrorValues holds the values of one error: its fields, and the parameters of its message.
type ErrorValues interface {
	// Err returns the error that has these values.
	Err() *APIError
	json.Marshaler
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
		if name == "Vary" {
			addVaryHeader(w.Header(), values...)
			continue
		}
		w.Header().Del(name)
		for _, value := range values {
			w.Header().Add(name, value)
		}
	}
	w.WriteHeader(r.Status)
	_, err = w.Write(body)
	return err
}

// addVaryHeader adds the names that the Vary header does not cover yet.
func addVaryHeader(header http.Header, values ...string) {
	for _, value := range values {
		present := "," + strings.ToLower(strings.Join(strings.Fields(strings.Join(header.Values("Vary"), ",")), "")) + ","
		var missing []string
		for _, name := range strings.Split(value, ",") {
			name = strings.TrimSpace(name)
			if name != "" && !strings.Contains(present, ",*,") && !strings.Contains(present, ","+strings.ToLower(name)+",") {
				missing = append(missing, name)
			}
		}
		if len(missing) > 0 {
			header.Add("Vary", strings.Join(missing, ", "))
		}
	}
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

// Is reports whether the target is the error's code or reason.
func (e *APIError) Is(target error) bool { return e != nil && e.Name != nil && e.Name.key().Is(target) }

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
	// Detail is the message of an error that sends its title as Message.
	Detail string `json:",omitempty"`
	// Fields holds the entry's fields that the body has with the right type. The As... methods read them.
	Fields KnownErrorFields `json:",omitempty"`
}

// Error returns the error's name and message.
func (e KnownError) Error() string { return fmt.Sprintf("%v: %s", e.Name, e.Message) }

// Is reports whether the target is the error's code or reason.
func (e KnownError) Is(target error) bool { return e.key().Is(target) }

// UnmarshalJSON reads what json.Marshal writes for a KnownError. To read a response's body, use KnownErrors.
func (e *KnownError) UnmarshalJSON(data []byte) error {
	var stored *struct {
		Code                    ErrorCode
		Reason, Message, Detail string
		Retry                   RetryCondition
		Fields                  KnownErrorFields
	}
	if err := json.Unmarshal(data, &stored); err != nil || stored == nil {
		return err
	}
	*e = KnownError{Code: stored.Code, Message: stored.Message, Retry: stored.Retry, Detail: stored.Detail, Fields: stored.Fields}
	e.setName(stored.Reason)
	return nil
}

func (e KnownError) key() ErrorReason { return ErrorReason{e.Code.code, e.Reason.reason} }

// setName leaves the name nil if the standard requires a reason and there is none.
func (e *KnownError) setName(reason string) {
	if reason != "" {
		e.Reason = ErrorReason{e.Code.code, reason}
		e.Name = e.Reason
	} else if e.Code.code != "" {
		e.Name, _ = any(e.Code).(ErrorName)
	}
}

// KnownErrorFields is a JSON object, or empty. It is a string so that a KnownError can be compared with ==.
type KnownErrorFields string

// MarshalJSON writes the object.
func (f KnownErrorFields) MarshalJSON() ([]byte, error) {
	if f == "" {
		return []byte("{}"), nil
	}
	return []byte(f), nil
}

// UnmarshalJSON reads the object.
func (f *KnownErrorFields) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	*f = ""
	if len(members) > 0 {
		*f = KnownErrorFields(compactErrorJSON(members))
	}
	return nil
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
		one := KnownError{Code: ErrorCode{found.key.code}, Retry: entry.retry}
		if one.setName(found.key.reason); one.Name == nil {
			continue
		}
		fields := entry.fieldsIn(found.object)
		if len(fields) > 0 {
			one.Fields = KnownErrorFields(compactErrorJSON(fields))
		}
		one.Message, one.Detail = entry.textsIn(found.object, fields)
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
	// Method is the request's method. A POST or PATCH is retried only after a 408 or 429, or if Idempotent is set.
	Method string
	// Idempotent says that the request is safe to repeat, for example because it has an idempotency key.
	Idempotent bool
	// MaxDelay is the longest acceptable delay. If a longer one is needed, there is no retry. Zero means no limit.
	MaxDelay time.Duration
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
	isUnsafe := strings.EqualFold(options.Method, http.MethodPost) || strings.EqualFold(options.Method, http.MethodPatch)
	if isUnsafe && !options.Idempotent && status != http.StatusRequestTimeout && status != http.StatusTooManyRequests {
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
	limit := math.Inf(1)
	if options.MaxDelay != 0 {
		limit = float64(options.MaxDelay)
	}
	if delay > limit {
		return 0, false
	}
	if options.Jitter {
		delay = math.Min(limit, delay*(1+rand.Float64()/4))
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
	detail, docs                  errorField
	fieldsAt                      []any
	constants                     []errorConstant
	otherFields                   []string
	statusFields                  map[int][]string
	needsDelay                    map[int]bool
}

// errorField locates a member of the error object. Each step is a key or eachElement. Without steps, there is no such member.
type errorField struct {
	path     []any
	isNumber bool
}

type eachElement struct{}

// errorConstant is a member that every error has, with its value as JSON.
type errorConstant struct {
	path []any
	json string
}

// errorMessage is a text in one language. Its parts are literal text and the name of a value, in turns.
type errorMessage struct {
	language string
	parts    []string
}

type errorEntry struct {
	key      ErrorReason
	statuses []int
	retry    RetryCondition
	// messages and titles start with the one in the registry's language. At least one of the two is not empty.
	messages, titles []errorMessage
	docs             string
	values           []errorMember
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
	values, err := e.valuesFrom(options.Values)
	if err != nil {
		return APIResponse{}, err
	}
	message, detail := e.textsFor(options, values, header)
	if options.RetryAfter > 0 {
		header.Set("Retry-After", strconv.FormatFloat(math.Ceil(options.RetryAfter.Seconds()), 'f', 0, 64))
	}

	// The round trip copies the caller's fields, so that they stay unchanged.
	object, err := asJSONData(options.Fields)
	if err != nil {
		return APIResponse{}, err
	}
	for _, member := range e.values {
		if value, ok := values[member.name]; ok && !member.isParam {
			object = withJSONValue(object, append(append([]any{}, errorStandard.fieldsAt...), member.name), value)
		}
	}
	for _, constant := range errorStandard.constants {
		value, err := asJSONData([]byte(constant.json))
		if err != nil {
			return APIResponse{}, err
		}
		object = withJSONValue(object, constant.path, value)
	}
	object = errorStandard.docs.write(object, e.docs)
	object = errorStandard.code.write(object, e.key.code)
	object = errorStandard.reason.write(object, e.key.reason)
	object = errorStandard.message.write(object, message)
	object = errorStandard.detail.write(object, detail)
	object = errorStandard.status.write(object, strconv.Itoa(status))
	for _, name := range append(append([]string{}, errorStandard.otherFields...), errorStandard.statusFields[status]...) {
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

// sendsTitle reports whether the title goes in the standard's message field, and the message in its detail field.
func (e *errorEntry) sendsTitle() bool {
	return len(e.titles) > 0 && len(errorStandard.detail.path) > 0
}

// textsFor returns the texts for the standard's message and detail fields, and sets the headers on their language.
func (e *errorEntry) textsFor(options ErrorOptions, values map[string]any, header http.Header) (message, detail string) {
	translate := func(versions []errorMessage) string {
		if len(versions) == 0 {
			return ""
		}
		if len(versions) > 1 {
			addVaryHeader(header, "Accept-Language")
		}
		chosen := errorMessageFor(versions, options.Language)
		// The language of the caller's message is unknown. Otherwise the message, which comes last, decides.
		if options.Message == "" {
			header.Set("Content-Language", chosen.language)
		}
		return e.fill(chosen, values)
	}
	title := ""
	if e.sendsTitle() || (len(e.messages) == 0 && options.Message == "") {
		title = translate(e.titles)
	}
	if message = options.Message; message == "" {
		message = translate(e.messages)
	}
	if title != "" {
		return title, message
	}
	return message, ""
}

// textsIn returns the message and the detail of a received error. Without a message, the registry's text stands in.
func (e *errorEntry) textsIn(object any, fields map[string]any) (message, detail string) {
	fallback := e.messages
	if e.sendsTitle() || len(fallback) == 0 {
		fallback, detail = e.titles, errorStandard.detail.readFirst(object)
	}
	if message = errorStandard.message.readFirst(object); message == "" {
		message = e.fill(fallback[0], fields)
	}
	return message, detail
}

// errorMessageFor picks the version of a text that suits an Accept-Language value best.
func errorMessageFor(versions []errorMessage, acceptLanguage string) errorMessage {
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
		for _, message := range versions {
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
	return versions[0]
}

type errorInBody struct {
	key    ErrorReason
	object any
}

// errorsInBody returns every error in a body, whether it is registered or not.
func errorsInBody(body any) []errorInBody {
	data, err := asJSONData(body)
	if err != nil {
		return nil
	}
	var found []errorInBody
	for _, object := range jsonValuesAt(data, errorStandard.errorPath) {
		reasons := errorStandard.reason.read(object)
		if len(reasons) == 0 {
			reasons = []string{""}
		}
		for _, code := range errorStandard.code.read(object) {
			for _, reason := range reasons {
				found = append(found, errorInBody{ErrorReason{code, reason}, object})
			}
		}
	}
	return found
}

func (f errorField) readFirst(object any) string {
	if texts := f.read(object); len(texts) > 0 {
		return texts[0]
	}
	return ""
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

// errorType describes a value. Its kind is a JSON Schema type, or empty if any value will do.
type errorType struct {
	kind       string
	isNullable bool
	// oneOf lists the allowed values as JSON, if there is such a list.
	oneOf []string
	// element is the type of an array's items, or of an object's members that are not declared.
	element *errorType
	members []errorMember
}

// errorMember is a value of an error, or a member of an object.
type errorMember struct {
	name string
	errorType
	isOptional, isParam bool
	// constant is the JSON of a value that the caller does not supply.
	constant string
}

// errorMembers holds the values that a caller has supplied. Being private, it can only be filled through a constructor.
type errorMembers struct{ members map[string]any }

// MarshalJSON writes the values as an object.
func (m errorMembers) MarshalJSON() ([]byte, error) {
	if m.members == nil {
		return []byte("{}"), nil
	}
	return json.Marshal(m.members)
}

// with returns a copy that has one more value.
func (m errorMembers) with(name string, value any) errorMembers {
	members := map[string]any{}
	for other, old := range m.members {
		members[other] = old
	}
	members[name] = value
	return errorMembers{members}
}

// errorEnum is one of a list of strings. The zero value is none of them.
type errorEnum struct{ text string }

// String returns the value as the registry spells it.
func (e errorEnum) String() string { return e.text }

// MarshalText lets encoders and loggers write the value.
func (e errorEnum) MarshalText() ([]byte, error) { return []byte(e.text), nil }

// UnmarshalText reads any text. ErrorResponse fails if it is not one of the registry's values.
func (e *errorEnum) UnmarshalText(text []byte) error {
	e.text = string(text)
	return nil
}

// readErrorMembers decodes members by their exact names, which a struct tag cannot do.
func readErrorMembers(data []byte, targets map[string]any) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	for name, target := range targets {
		if member, ok := members[name]; ok {
			if err := json.Unmarshal(member, target); err != nil {
				return fmt.Errorf("%q: %w", name, err)
			}
		}
	}
	return nil
}

// valuesFrom checks what the compiler cannot, and returns the values as JSON data with the constants added.
func (e *errorEntry) valuesFrom(given ErrorValues) (map[string]any, error) {
	data, err := asJSONData(given)
	if err != nil {
		return nil, err
	}
	if data != nil && given.Err().Name.key() != e.key {
		return nil, fmt.Errorf("the option Values belongs to %v", given.Err().Name)
	}
	checked, err := errorType{kind: "object", members: e.values}.check(data, true)
	if err != nil {
		return nil, fmt.Errorf("in the option Values, %w", err)
	}
	values, _ := checked.(map[string]any)
	return values, nil
}

// fieldsIn returns the fields that a received error has with the right type.
func (e *errorEntry) fieldsIn(object any) map[string]any {
	fields := map[string]any{}
	for _, holder := range e.fieldHoldersIn(object) {
		members, _ := holder.(map[string]any)
		for _, member := range e.values {
			value, isPresent := members[member.name]
			if _, isKnown := fields[member.name]; isKnown || !isPresent || member.isParam {
				continue
			}
			if checked, err := member.check(value, false); err == nil {
				fields[member.name] = checked
			}
		}
	}
	return fields
}

// fieldHoldersIn returns the objects that may hold the entry's fields. If the reason and the fields are in the same
// list, as in details[].reason and details[].metadata, only the elements with this entry's reason count.
func (e *errorEntry) fieldHoldersIn(object any) []any {
	path, reasonPath := errorStandard.fieldsAt, errorStandard.reason.path
	shared := 0
	for e.key.reason != "" && shared < len(path) && shared < len(reasonPath) && path[shared] == reasonPath[shared] {
		shared++
	}
	var holders []any
	for _, element := range jsonValuesAt(object, path[:shared]) {
		if shared == 0 || (errorField{path: reasonPath[shared:]}).readFirst(element) == e.key.reason {
			holders = append(holders, jsonValuesAt(element, path[shared:])...)
		}
	}
	return holders
}

// check returns JSON data in its normal form, or says why it is not of this type. In data that is to be sent, a nil
// slice or map counts as empty, and constants are filled in.
func (t errorType) check(value any, isSending bool) (any, error) {
	if value == nil && t.isNullable {
		return nil, nil
	}
	var ok bool
	switch t.kind {
	case "string":
		_, ok = value.(string)
	case "boolean":
		_, ok = value.(bool)
	case "integer", "number":
		value, ok = normalErrorNumber(value, t.kind == "integer")
	case "array":
		if list, isList := value.([]any); isList || (isSending && value == nil) {
			return t.checkItems(list, isSending)
		}
	case "object":
		if object, isObject := value.(map[string]any); isObject || (isSending && value == nil) {
			return t.checkMembers(object, isSending)
		}
	default:
		ok = true
		if number, isNumber := normalErrorNumber(value, false); isNumber {
			value = number
		}
	}
	if !ok {
		return nil, fmt.Errorf("must be of type %s", t.kind)
	}
	for _, allowed := range t.oneOf {
		if data, err := asJSONData([]byte(allowed)); err == nil && compactErrorJSON(data) == compactErrorJSON(value) {
			return value, nil
		}
	}
	if len(t.oneOf) > 0 {
		return nil, fmt.Errorf("must be one of %s", strings.Join(t.oneOf, ", "))
	}
	return value, nil
}

func (t errorType) checkItems(list []any, isSending bool) (any, error) {
	checked := make([]any, len(list))
	for i, item := range list {
		var err error
		if checked[i], err = t.elementType().check(item, isSending); err != nil {
			return nil, fmt.Errorf("[%d] %w", i, err)
		}
	}
	return checked, nil
}

func (t errorType) checkMembers(object map[string]any, isSending bool) (any, error) {
	checked := make(map[string]any, len(object))
	for name, value := range object {
		var err error
		if checked[name], err = t.memberType(name).check(value, isSending); err != nil {
			return nil, fmt.Errorf("%q %w", name, err)
		}
	}
	for _, member := range t.members {
		if isSending && member.constant != "" {
			var err error
			if checked[member.name], err = asJSONData([]byte(member.constant)); err != nil {
				return nil, err
			}
		}
		if _, isPresent := checked[member.name]; !isPresent && !member.isOptional {
			return nil, fmt.Errorf("%q is required", member.name)
		}
	}
	return checked, nil
}

func (t errorType) elementType() errorType {
	if t.element == nil {
		return errorType{}
	}
	return *t.element
}

func (t errorType) memberType(name string) errorType {
	for _, member := range t.members {
		if member.name == name {
			return member.errorType
		}
	}
	return t.elementType()
}

// normalErrorNumber writes 30.0 as 30. It refuses a number that does not fit an int64 or a float64.
func normalErrorNumber(value any, isInteger bool) (json.Number, bool) {
	number, _ := value.(json.Number)
	if integer, err := number.Int64(); err == nil {
		return json.Number(strconv.FormatInt(integer, 10)), true
	}
	float, err := number.Float64()
	if err != nil || (isInteger && (float != math.Trunc(float) || math.Abs(float) >= math.MaxInt64)) {
		return "", false
	}
	if float == 0 {
		return "0", true
	}
	return json.Number(compactErrorJSON(float)), true
}

// fill puts values into a text in one pass, so that a value is never expanded again.
func (e *errorEntry) fill(message errorMessage, values map[string]any) string {
	var text strings.Builder
	for i, part := range message.parts {
		if i%2 == 1 {
			part = errorType{members: e.values}.memberType(part).text(values[part])
		}
		text.WriteString(part)
	}
	return text.String()
}

// text returns a value as a message shows it.
func (t errorType) text(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case string:
		return value
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = t.elementType().text(item)
		}
		return strings.Join(items, ", ")
	}
	return t.json(value)
}

// json returns compact JSON that has an object's members in the registry's order, and any others sorted after them.
func (t errorType) json(value any) string {
	var parts []string
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			parts = append(parts, t.elementType().json(item))
		}
		return "[" + strings.Join(parts, ",") + "]"
	case map[string]any:
		rank := map[string]int{}
		for i, member := range t.members {
			rank[member.name] = i - len(t.members)
		}
		for name := range value {
			parts = append(parts, name)
		}
		sort.Strings(parts)
		sort.SliceStable(parts, func(i, j int) bool { return rank[parts[i]] < rank[parts[j]] })
		for i, name := range parts {
			parts[i] = compactErrorJSON(name) + ":" + t.memberType(name).json(value[name])
		}
		return "{" + strings.Join(parts, ",") + "}"
	}
	return compactErrorJSON(value)
}

// compactErrorJSON encodes JSON data without escaping <, > and &.
func compactErrorJSON(data any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(data) // Data that was decoded from JSON can always be encoded.
	return strings.TrimSuffix(text.String(), "\n")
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
