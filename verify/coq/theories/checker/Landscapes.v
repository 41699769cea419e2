(** Bounds on the fitness of each kind of landscape. *)

From CrowKimura Require Export Formulas Tables.

Definition repeats (r : Z -> R) (start period : Z) :=
  (0 < period)%Z /\ forall i j, (start <= i)%Z -> (start <= j)%Z -> (i mod period = j mod period)%Z -> r i = r j.

(** A list is a periodic landscape whose period lies beyond class N. *)
Definition as_periodic (l : landscape) : option (list number * list number) :=
  match l with
  | Periodic head period => require (0 <? entries period)%Z in Some (head, period)
  | Listed values => Some (values, [0%number])
  | Formula _ => None
  end.

Definition cycle_of l := let? (head, period) := as_periodic l in Some (entries head, entries period).

Definition cyclic {A} (g : number -> A) head period : Z -> A :=
  let (start, length) := (entries head, entries period) in
  let (in_head, in_period) := (table g head, table g period) in
  fun i => if (i <? start)%Z then in_head i else in_period ((i - start) mod length)%Z.

Lemma cyclic_map {A} (g : number -> A) head period i : cyclic g head period i = g (cyclic as_is head period i).
Proof. unfold cyclic. rewrite !table_ok. now destruct Z.ltb. Qed.

Lemma as_periodic_ok N l :
  whenever (as_periodic l) (fun '(head, period) =>
    repeats (fitness_of N l) (entries head) (entries period) /\
    forall i, fitness_of N l i = value (cyclic as_is head period i)).
Proof.
  assert (H : forall head period, (0 < entries period)%Z ->
              (forall i, fitness_of N l i = fitness_of N (Periodic head period) i) ->
              repeats (fitness_of N l) (entries head) (entries period) /\
              forall i, fitness_of N l i = value (cyclic as_is head period i)).
  { intros head period Hq same. repeat split; auto; intros; rewrite !same; cbn [fitness_of].
    - do 2 (case Z.ltb_spec; [lia | intros _]). f_equal. rewrite (Zminus_mod i), (Zminus_mod j). congruence.
    - unfold cyclic. rewrite !table_ok. now destruct Z.ltb. }
  destruct l as [head period | values |]; [apply whenever_require; intros ?%Z.ltb_lt; now apply H | | easy].
  apply H; [easy|]. intros i. cbn [fitness_of]. case Z.ltb_spec; [easy|]. change (entries [_]) with 1%Z.
  unfold entries, entry. intros. now rewrite Z.mod_1_r, nth_overflow by lia.
Qed.

Lemma cycle_of_ok N l : whenever (cycle_of l) (fun '(start, period) => repeats (fitness_of N l) start period).
Proof. apply (whenever_bind (as_periodic_ok N l)). now intros [head period] []. Qed.

(** The classes first..last take no value that they have not taken by this class. *)
Definition last_new start period first last := Z.min last (Z.max first start + period - 1).

Lemma last_new_ok {r start period first last i} :
  repeats r start period -> (first <= i <= last)%Z ->
  exists j, (first <= j <= last_new start period first last)%Z /\ r i = r j.
Proof.
  intros [Hq H] Hi. unfold last_new. destruct (Z_lt_le_dec i start); [exists i; split; [lia | easy]|].
  destruct (counterpart period (Z.max first start) i) as (j & ? & ? & ?); try lia. exists j. split; [|apply H]; lia.
Qed.

Definition landscape_over bits N (l : landscape) : Z -> Z -> option interval :=
  match l, as_periodic l with
  | Formula f, _ => formula_over bits N f
  | _, Some (head, period) =>
      let (r, stop) := (cyclic (enclose bits) head period, last_new (entries head) (entries period)) in
      fun first last => hull_over r first (stop first last)
  | _, None => fun _ _ => None
  end.

Lemma landscape_over_ok bits N l first last i :
  (first <= i <= last)%Z -> whenever (landscape_over bits N l first last) (inside (fitness_of N l i)).
Proof.
  intros Hi. generalize (as_periodic_ok N l). unfold landscape_over.
  destruct l as [| | f]; [..| intros _; now apply formula_over_ok]; (destruct as_periodic as [[h q]|]; [|easy]);
    intros [H E]; destruct (last_new_ok H Hi) as (j & Hj & ->); apply (hull_over_ok _ _ _ _ j Hj);
    rewrite E, (cyclic_map (enclose bits)); apply enclose_ok.
Qed.

(** Whether every value of a list or periodic landscape passes an exact test. *)
Definition all_values N l (test : number -> bool) : bool :=
  match as_periodic l with
  | Some (head, period) => every (cyclic test head period) 0 (last_new (entries head) (entries period) 0 N)
  | None => false
  end.

Lemma all_values_ok {N l test} :
  all_values N l test = true -> forall i, (0 <= i <= N)%Z -> exists n, fitness_of N l i = value n /\ test n = true.
Proof.
  generalize (as_periodic_ok N l). unfold all_values. destruct as_periodic as [[head period]|]; [|easy].
  intros [H E] passed i Hi. destruct (last_new_ok H Hi) as (j & Hj & ->). eexists. split; [apply E|].
  rewrite <- cyclic_map. now apply (every_ok passed).
Qed.
